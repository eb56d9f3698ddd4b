from spacy_atomic_events.record.filtering import drop_unsure


def test_unsure_parts_of_every_kind_go(full):
    drop_unsure(full, 0.7)
    assert [event["predicate"]["text"] for event in full["events"]] == ["借", "收购", "大", "停业"]
    assert full["embedded_events"] == full["links"] == full["events"][0]["circumstances"] == []
    assert "inherited" not in full["events"][0]
    assert full["events"][1]["source"]["text"] == "他"


def test_a_frame_follows_its_event_and_outlives_it(full):
    drop_unsure(full, 0.7)
    assert full["events"][full["frames"][0]["event"]]["predicate"]["text"] == "收购"
    drop_unsure(full, 0.9)
    assert full["frames"] == [{"event": None, "slots": full["slots"]}]


def test_the_record_keeps_the_highest_threshold(full):
    drop_unsure(full, 0.7)
    drop_unsure(full, 0.5)
    assert full["min_confidence"] == 0.7
