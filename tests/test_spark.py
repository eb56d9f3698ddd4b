"""`with_events` on a real standalone cluster: a master and two workers on 127.0.0.1."""

import datetime
import json
import os
import re
import runpy
import shutil
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path

import psutil
import pytest

from spacy_atomic_events.errors import AtomicEventsError
from spacy_atomic_events.extractor import Extractor

pyspark = pytest.importorskip("pyspark", reason='pyspark is missing: pip install ".[spark]"')
pytest.importorskip("pyarrow", reason='pyarrow is missing: pip install ".[spark]"')
if not (shutil.which("java") or os.environ.get("JAVA_HOME")):
    pytest.skip("Spark needs Java 17 or later, and none is installed", allow_module_level=True)
if os.name != "posix":
    pytest.skip("the cluster is started by Spark's shell scripts", allow_module_level=True)

from pyspark.sql import SparkSession  # noqa: E402

from spacy_atomic_events.spark import _graph_type, _graphs_in_json, with_events  # noqa: E402

HOST = "127.0.0.1"
PATIENCE = 240
LEAN_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"  # these JVMs do not live long enough to repay more
SENTENCES = [
    "小王买了{}本书，想送给妹妹。",
    "因为下雨，{}名游客昨天没去北京。",
    "甲公司将以{}亿元收购乙公司😀",
    "Room {}",
]
TEXTS = ["", " \n", *(SENTENCES[i % 4].format(i) for i in range(398)), "他来了。" * 6_000, "她走了。"]


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def stop_tree(process):
    with suppress(psutil.NoSuchProcess):
        for member in [process, *process.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                member.kill()
        process.wait()


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """A session on the cluster, and the two worker processes."""
    folder = tmp_path_factory.mktemp("spark")
    home = Path(pyspark.__file__).parent
    with socket.socket() as free:
        free.bind((HOST, 0))
        port = free.getsockname()[1]
    url = f"spark://{HOST}:{port}"

    with ExitStack() as stack:
        patch = stack.enter_context(pytest.MonkeyPatch.context())
        for name, value in {
            "SPARK_HOME": home,
            "SPARK_CONF_DIR": folder,
            "SPARK_LOCAL_DIRS": folder,
            "SPARK_LOCAL_IP": HOST,
            "SPARK_LOCAL_HOSTNAME": HOST,
            "SPARK_DAEMON_MEMORY": "256m",
            "SPARK_DAEMON_JAVA_OPTS": f"{LEAN_JVM} -Dspark.master.rest.enabled=false",
            "PYSPARK_PYTHON": sys.executable,
        }.items():
            patch.setenv(name, str(value))

        def start(name, java_class, *arguments):
            command = [home / "bin" / "spark-class", f"org.apache.spark.deploy.{java_class}", "--host", HOST]
            with (folder / f"{name}.log").open("wb") as log:
                process = psutil.Popen(
                    [*command, "--webui-port", "0", *arguments], cwd=folder, stdout=log, stderr=subprocess.STDOUT
                )
            stack.callback(stop_tree, process)
            return process

        master = start("master", "master.Master", "--port", str(port))
        wait_for(lambda: master.poll() is not None or is_listening(port), "the master")
        assert master.poll() is None, (folder / "master.log").read_text()
        workers = [
            start(name, "worker.Worker", "--cores", "1", "--memory", "1g", "--work-dir", folder / name, url)
            for name in ("first", "second")
        ]
        settings = {
            "spark.driver.host": HOST,
            "spark.driver.bindAddress": HOST,
            "spark.driver.extraJavaOptions": LEAN_JVM,
            "spark.executor.extraJavaOptions": LEAN_JVM,
            "spark.executor.memory": "600m",
            "spark.cores.max": "2",
            "spark.scheduler.minRegisteredResourcesRatio": "1",
            "spark.scheduler.maxRegisteredResourcesWaitingTime": f"{PATIENCE}s",
            "spark.sql.execution.arrow.maxRecordsPerBatch": "25",
            "spark.sql.warehouse.dir": str(folder / "warehouse"),
            "spark.ui.enabled": "false",
            "spark.ui.showConsoleProgress": "false",
        }
        spark = SparkSession.builder.master(url).config(map=settings).getOrCreate()
        stack.callback(stop_tree, psutil.Process(spark.sparkContext._gateway.proc.pid))
        stack.callback(spark.sparkContext._gateway.shutdown)
        stack.callback(spark.stop)
        yield spark, workers


@pytest.fixture(scope="module")
def frame(cluster):
    spark, _ = cluster
    return spark.createDataFrame(spark.sparkContext.parallelize(list(enumerate(TEXTS)), 4), "id long, text string")


def without_defaults(value):
    """A typed column has every field; a record leaves out those that do not apply."""
    if isinstance(value, list):
        return [without_defaults(member) for member in value]
    if isinstance(value, dict):
        return {k: without_defaults(v) for k, v in value.items() if v is not None and (k, v) != ("inferred", False)}
    return value


def local(texts, dates=None, **settings):
    return without_defaults(Extractor(**settings).records(texts, dates))


def to_records(rows):
    return [without_defaults({"text": row.text, **row.graph.asDict(recursive=True)}) for row in rows]


@pytest.mark.parametrize("settings", [{"model": "paper", "min_confidence": 0.3}, {"slots": "acquisition"}])
def test_output_equals_the_local_output(frame, settings):
    result = with_events(frame, **settings)
    assert result.columns == ["id", "text", "graph"] and frame.columns == ["id", "text"]
    rows = result.collect()
    assert [row.id for row in rows] == list(range(len(TEXTS)))
    assert to_records(rows) == local(TEXTS, **settings)
    assert {a.inferred for row in rows for event in row.graph.events for a in event.arguments} <= {True, False}


def test_dates_a_dictionary_and_filters(cluster, tmp_path):
    spark, _ = cluster
    text, day = "好想你昨天收购了一家工厂。他去了北京。好想你将出售商标。", datetime.date(2024, 3, 5)
    (tmp_path / "names.txt").write_text("好想你 10 nt\n", "utf-8")
    settings = {"dictionary": tmp_path / "names.txt", "about": "好想你", "happened": True}
    (wanted,) = local([text], [day], **settings)
    assert [a["time"]["from"] for e in wanted["events"] for a in e["arguments"] if "time" in a] == ["2024-03-04"]
    cells = ["DATE'2024-03-05'", "TIMESTAMP'2024-03-05 23:30'", "'2024年3月5日'", "20240305D", "1709600000L"]
    columns = [f"{cell} AS d{i}" for i, cell in enumerate([*cells, "'soon'", "CAST(NULL AS INT)"])]
    frame = spark.sql(f"SELECT '{text}' AS text, {', '.join(columns)}")
    for i in range(len(columns)):
        frame = with_events(frame, output_column=f"g{i}", date_column=f"d{i}", **settings)
    *dated, unread, missing = (without_defaults(graph.asDict(True)) for graph in frame.collect()[0][-len(columns) :])
    assert [{"text": text, **graph} for graph in dated] == [wanted] * len(cells)
    assert "'soon' is not a date" in unread.pop("warning")
    assert [{"text": text, **graph} for graph in (unread, missing)] == local([text, text], **settings)


def test_columns_that_arrow_lacks_pass_through_and_a_filter_analyses_once(cluster):
    spark, _ = cluster
    frame = spark.sql(
        "SELECT '他来了。' AS text, INTERVAL '1-2' YEAR TO MONTH AS age, named_struct('a', 1, 'a', 2) AS s"
    )
    result = with_events(frame).where("size(graph.events) > 0")
    (row,) = result.selectExpr("CAST(age AS STRING)", "CAST(s AS STRING)", "graph.events[0].predicate.text").collect()
    assert tuple(row) == ("INTERVAL '1-2' YEAR TO MONTH", "{1, 2}", "来")
    assert result._jdf.queryExecution().optimizedPlan().toString().count("ArrowEvalPython") == 1


def test_the_first_release_s_fields_keep_their_places():
    graph = _graph_type()
    event = graph["events"].dataType.elementType
    assert graph.names[:7] == ["version", "error", "spans", "clauses", "events", "links", "slots"]
    assert event.names[:5] == ["predicate", "negated", "modality", "confidence", "arguments"]
    argument = "role", "start", "end", "text", "confidence", "head", "inferred", "entities", "slot"
    assert tuple(event["arguments"].dataType.elementType.names[:9]) == argument
    assert graph["slots"].simpleString() == "slots:array<struct<role:string,start:int,end:int,text:string>>"


def test_a_text_on_which_the_model_fails_is_the_only_one_lost():
    class Fragile(Extractor):
        def records(self, texts, dates=None):
            if "坏" in texts:
                raise ValueError("broken")
            return super().records(texts, dates)

    (batch,) = _graphs_in_json(Fragile(), [(text.encode(), None) for text in ("他来了。", "坏", "她走了。")])
    first, bad, last = map(json.loads, batch)
    assert first["events"] and last["events"] and "broken" in bad["error"]


def test_bad_rows_get_an_error_value(cluster):
    spark, _ = cluster
    values = ["他来了。".encode(), None, b"\xff\xfe", "啊".encode() * 1_000_001, "她走了。".encode()]
    data = spark.sparkContext.parallelize([(value,) for value in values], 1)
    frame = spark.createDataFrame(data, "raw binary").selectExpr("CAST(raw AS STRING) AS `正文.1`")
    first, null, undecodable, long, last = (
        row.out for row in with_events(frame, "正文.1", output_column="out").select("out").collect()
    )
    assert first.error is None and last.error is None and first.events and last.events
    assert "null" in null.error and "UTF-8" in undecodable.error and "1,000,000" in long.error
    assert (null.version, null.events) == (1, None)


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"text_column": "body"}, "exactly one column 'body'"),
        ({"text_column": "id"}, "holds bigint"),
        ({"date_column": "day"}, "exactly one column 'day'.*date_column"),
        ({"dictionary": "missing.txt"}, "missing.txt"),
        ({"output_column": "ID"}, "already has a column"),
        ({"min_confidence": 80}, "from 0 to 1"),
        ({"model": "missing"}, "missing"),
    ],
)
def test_mistakes_are_raised_on_the_driver(frame, options, cause):
    with pytest.raises(AtomicEventsError, match=cause):
        with_events(frame, **options)


def test_the_manuals_job_and_query(cluster, tmp_path, monkeypatch):
    spark, _ = cluster
    manual = (Path(__file__).parents[1] / "docs" / "spark.md").read_text(encoding="utf-8")
    examples = dict(re.findall(r"```(python|sql)\n(.*?)```", manual, re.DOTALL))
    job, source, target = (tmp_path / name for name in ("job.py", "news.parquet", "events.parquet"))
    job.write_text(examples["python"], encoding="utf-8")
    spark.sql("VALUES ('他买了一本书。'), ('他不喜欢咖啡。'), (NULL) AS news(text)").write.parquet(str(source))
    monkeypatch.setattr(sys, "argv", [str(job), str(source), str(target)])
    runpy.run_path(str(job))
    spark.read.parquet(str(target)).createOrReplaceTempView("news")
    assert [tuple(row) for row in spark.sql(examples["sql"]).collect()] == [(["他"], "买", ["一本书"])]


def test_parquet_is_whole_after_an_executor_is_killed(cluster, frame, tmp_path):
    spark, workers = cluster
    stalled = tmp_path / "stalled"

    def stall_once(batches):
        """In the middle of a partition, with events already passed on, say which process this is and wait."""
        task = pyspark.TaskContext.get()
        for i, batch in enumerate(batches):
            if (task.partitionId(), task.attemptNumber(), i) == (2, 0, 2):
                stalled.with_suffix(".new").write_text(str(os.getpid()))
                stalled.with_suffix(".new").rename(stalled)
                time.sleep(PATIENCE)
            yield batch

    result = with_events(frame)
    with ThreadPoolExecutor(1) as pool:
        job = pool.submit(result.mapInArrow(stall_once, result.schema).write.parquet, str(tmp_path / "out"))
        wait_for(lambda: stalled.exists() or job.done(), "the job to be under way")
        assert not job.done(), job.exception()
        ancestors = psutil.Process(int(stalled.read_text())).parents()
        [executor] = [process for process in ancestors if process.ppid() in {worker.pid for worker in workers}]
        orphans = executor.children(recursive=True)
        executor.kill()
        for orphan in orphans:
            with suppress(psutil.NoSuchProcess):
                orphan.kill()
        job.result(PATIENCE)

    rows = sorted(spark.read.parquet(str(tmp_path / "out")).collect(), key=lambda row: row.id)
    assert not executor.is_running()
    assert [row.id for row in rows] == list(range(len(TEXTS)))
    assert to_records(rows) == local(TEXTS)
