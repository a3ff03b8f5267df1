"""Works out what decode and score print, with SciPy and scikit-learn, and fails where they differ."""
import json
import subprocess

import numpy as np
import pandas as pd
from scipy import stats
from scipy.spatial.distance import pdist, squareform
from sklearn.metrics import balanced_accuracy_score, cohen_kappa_score, confusion_matrix
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict
from sklearn.neighbors import NearestCentroid


def ventral(*arguments):
    return json.loads(subprocess.run(["ventral", *arguments, "--json", "--no-report"], stdout=subprocess.PIPE, check=True).stdout)


def agree(name, ours, theirs):
    assert np.allclose(ours, theirs, rtol=0, atol=1e-6), f"{name}: {ours} against {theirs}"


ventral("run", "recurrent-timing", "--condition", "feedforward", "--out", "r", "--set", "stimuli.objects.draw={what: objects, count: 14}",
        "--set", "record=[{signal: it.activity, phase: test, bin: 50ms}]")
model = pd.read_csv("r/trials.csv").query("phase == 'test'").reset_index(drop=True)
activity = np.load("r/activity/it.activity.npy").astype(float)
random = np.random.default_rng(1)

# With a fold for each picture, the folds are the same however they are dealt.
curve = ventral("decode", "r", "--folds", "1000")["curves"][0]
for bin in (1, 2, 3):
    named = cross_val_predict(NearestCentroid(), activity[:, :, bin], model.label, groups=model.stimulus, cv=LeaveOneGroupOut())
    agree("decoding", curve["accuracy"][bin]["estimate"], balanced_accuracy_score(model.label, named))

own = pdist(activity.sum(axis=2), "correlation")
subjects = np.round(own + random.normal(0, 0.5, (5, len(own))), 1) + 5  # Rounded, so that ranks tie.
np.save("brains.npy", np.asfortranarray([squareform(subject) for subject in subjects]))
score = ventral("score", "r", "--rdm", "brains.npy")["scores"][0]
agree("rdm", score["estimate"], np.mean([stats.spearmanr(own, subject)[0] for subject in subjects]))
early = pdist(activity[:, :, 1], "correlation")
agree("rdm in a bin", score["over_time"][1]["estimate"], np.mean([stats.spearmanr(early, subject)[0] for subject in subjects]))
ranks = stats.zscore(stats.rankdata(subjects, axis=1), axis=1)
lower = np.mean([stats.spearmanr(ranks[i], np.delete(ranks, i, axis=0).mean(axis=0))[0] for i in range(5)])
upper = np.mean([stats.spearmanr(subject, ranks.mean(axis=0))[0] for subject in ranks])
agree("rdm ceiling", score["ceiling"], [lower, upper])

labels, people = sorted(set(model.label)), []
for subject in range(2):
    response = np.where(random.random(len(model)) < 0.6, model.decision, random.choice(labels, len(model)))
    block = np.arange(len(model)) % 2
    times = model.decision_ms + 100 * block + random.uniform(0, 400, len(model))
    people.append(pd.DataFrame({"subject": subject, "path": model.stimulus, "response": response, "rt_ms": times, "block": block, "right": response == model.label}))
people[0].loc[0, "rt_ms"] = 9000  # Beyond Tukey's fences.
table = pd.concat(people)
table.to_csv("people.csv", index=False)
kept = table.assign(rt_ms=table.rt_ms.where(table.rt_ms < 9000)).groupby(level=0)
right, times = kept.right.mean(), kept.rt_ms.mean()

scores = {s["measure"]: s for s in ventral("score", "r", "--behaviour", "people.csv")["scores"]}
agree("accuracy", scores["accuracy_r"]["estimate"], stats.pearsonr(model.correct, right)[0])
halves = stats.pearsonr(people[0].right, people[1].right)[0]
agree("its ceiling", scores["accuracy_r"]["ceiling"][0], 2 * halves / (1 + halves))
agree("time", scores["rt_r"]["estimate"], stats.pearsonr(model.decision_ms, times)[0])
wrong = ~np.eye(len(labels), dtype=bool)
ours = confusion_matrix(model.label, model.decision, labels=labels, normalize="true")[wrong]
theirs = confusion_matrix(np.tile(model.label, 2), table.response, labels=labels, normalize="true")[wrong]
agree("confusions", scores["confusions_r"]["estimate"], stats.pearsonr(ours, theirs)[0])
agree("kappa", scores["error_consistency"]["estimate"], np.mean([cohen_kappa_score(model.correct == 1, p.right) for p in people]))
agree("its ceiling", scores["error_consistency"]["ceiling"][0], cohen_kappa_score(people[0].right, people[1].right))

scores = {s["measure"]: s["estimate"] for s in ventral("score", "r", "--behaviour", "people.csv", "--within", "block")["scores"]}
centred = lambda values: values - values.groupby(block).transform("mean")
agree("time within", scores["rt_r"], stats.pearsonr(centred(model.decision_ms), centred(times))[0])
agree("kappa within", scores["error_consistency"], np.mean([cohen_kappa_score(model.correct[block == b] == 1, p.right[block == b]) for p in people for b in (0, 1)]))

# The same answers, as PsychoPy and HDDM keep them.
plain = {s["measure"]: s["estimate"] for s in ventral("score", "r", "--behaviour", "people.csv")["scores"]}
psychopy = {"participant": table.subject, "image": "stimuli\\" + table.path.str.replace("/", "\\"), "key_resp.keys": "left", "key_resp.corr": 1 * table.right, "key_resp.rt": table.rt_ms / 1000}
hddm = {"subj_idx": table.subject, "stim": table.path, "response": 1.0 * table.right, "rt": table.rt_ms / 1000}
for columns in (psychopy, hddm):
    pd.DataFrame({name: np.array(values) if isinstance(values, pd.Series) else values for name, values in columns.items()}).to_csv("other.csv")
    scores = {s["measure"]: s["estimate"] for s in ventral("score", "r", "--behaviour", "other.csv")["scores"]}
    assert scores.pop("confusions_r") is None
    for measure, estimate in scores.items():
        agree(f"{measure} of {list(columns)}", estimate, plain[measure])
