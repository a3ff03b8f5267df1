"""Reads a results folder and its export with pandas and Neo, and compares them with the text of the CSV files."""
import csv
import glob
import json
import sys

import neo
import numpy
import pandas
import quantities

folder = sys.argv[1]
for path in glob.glob(folder + "/*.csv"):
    frame = pandas.read_csv(path, float_precision="round_trip")
    with open(path, newline="", encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    assert list(frame.columns) == header and len(frame) == len(rows) > 0, path
    for row, values in zip(rows, frame.itertuples(index=False)):
        for text, value in zip(row, values):
            assert pandas.isna(value) if text == "" else value == (text if isinstance(value, str) else float(text)), (path, text, value)

spikes = pandas.read_csv(folder + "/spikes.csv", float_precision="round_trip")
assert (spikes.time_ms % 1 != 0).any()
for trial, own in spikes.groupby("trial"):
    sonata = pandas.read_csv(f"{folder}/export/trial-{trial}.sonata.csv", sep=" ", float_precision="round_trip")
    assert sonata[["timestamps", "population", "node_ids"]].values.tolist() == own[["time_ms", "area", "neuron"]].values.tolist()
    segment = neo.io.NestIO(f"{folder}/export/trial-{trial}-v4.gdf").read_segment(
        gid_list=list(own.neuron), t_start=0 * quantities.ms, t_stop=1000 * quantities.ms)
    read = {int(train.annotations["id"]): train.rescale("ms").magnitude.tolist() for train in segment.spiketrains}
    assert sorted(read) == sorted(own.neuron)
    assert numpy.array_equal([read[n] for n in own.neuron], own[["time_ms"]].values)

with open(glob.glob(folder + "/export/*.perfetto.json")[0]) as file:
    events = json.load(file)["traceEvents"]
assert {"name": "link optic", "ph": "X", "ts": 45000}.items() <= next(e for e in events if e["name"] == "link optic").items()
assert sorted(e["id"] for e in events if e["ph"] == "s") == sorted(e["id"] for e in events if e["ph"] == "f") != []
print(spikes.trial.nunique(), "trials agree")
