"""What the SVG picture and the HTML page share: sentences, text measurement, layout and painting."""
