"use strict";
// The trial viewer. All text goes in through textContent or fillText, so labels stay text.
(() => {
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("viewer-data").textContent);
  const maps = (data.maps || []).map((text) => Uint8Array.from(atob(text), (c) => c.charCodeAt(0)));
  const [BLUE, ORANGE, GREY, PALE_ORANGE] = ["#0072b2", "#d55e00", "#bbbbbb", "#eec3a1"];
  const [AMBER, SKY] = ["#e69f00", "#56b4e9"];
  const EDGES = ["#000000", AMBER, SKY, "#009e73"];
  const slider = byId("time");
  let painters = [], span = [0, 1], playing = 0;

  function add(parent, tag, className, text) {
    const element = parent.appendChild(document.createElement(tag));
    element.className = className || "";
    element.textContent = text || "";
    return element;
  }

  function canvas(parent, className, title, width, height) {
    const holder = add(parent, "div", className, title);
    return Object.assign(add(holder, "canvas"), { width, height }).getContext("2d");
  }

  const upTo = (track, now) => track.frames.filter((frame) => frame.at <= now);
  const rounded = (x) => String(Number(x.toPrecision(3)));

  function tile(parent, track, large, outlines) {
    const zoom = outlines.length ? Math.ceil(400 / track.columns) : 1;
    const pen = canvas(parent, `${track.kind}${large ? " large" : ""}`, track.name, track.columns * zoom, track.rows * zoom);
    const dot = (cell, colour) => {
      pen.fillStyle = colour;
      pen.fillRect((cell % track.columns) * zoom, Math.floor(cell / track.columns) * zoom, zoom, zoom);
    };
    return (now) => {
      const frames = upTo(track, now), latest = frames[frames.length - 1];
      pen.clearRect(0, 0, pen.canvas.width, pen.canvas.height);
      if (track.kind === "spikes") {
        for (const frame of frames) {
          const fresh = latest.at - frame.at < (span[1] - span[0]) / 50;
          (frame.cells || []).forEach((cell) => dot(cell, fresh ? BLUE : GREY));
          (frame.moved || []).forEach((cell) => dot(cell, fresh ? ORANGE : PALE_ORANGE));
        }
      } else if (latest) {
        maps[latest.map].forEach((v, cell) => {
          if (track.kind === "picture") dot(cell, `rgb(${v},${v},${v})`);
          else if (v > 0) dot(cell, EDGES[(v - 1) % 4]);
        });
      }
      outlines.forEach((outline) => overlay(pen, upTo(outline, now)));
    };
  }

  // overlay draws the latest outline over a picture, and the path that its centre took.
  function overlay(pen, frames) {
    if (!frames.length) return;
    const place = (point) => [point.X * pen.canvas.width, point.Y * pen.canvas.height];
    const mean = (points, key) => points.reduce((sum, point) => sum + point[key], 0) / points.length;
    const latest = frames[frames.length - 1].outline;
    pen.lineWidth = pen.canvas.width / 100;
    pen.beginPath();
    frames.forEach((frame) => pen.lineTo(...place({ X: mean(frame.outline, "X"), Y: mean(frame.outline, "Y") })));
    pen.strokeStyle = SKY;
    pen.stroke();
    pen.beginPath();
    if (latest.length === 1) pen.arc(...place(latest[0]), pen.canvas.width / 25, 0, 2 * Math.PI);
    else latest.forEach((point) => pen.lineTo(...place(point)));
    pen.closePath();
    pen.strokeStyle = AMBER;
    pen.stroke();
  }

  // chart draws axes against time, and leaves the marks to paint(pen, x, y, now).
  function chart(parent, title, low, high, paint) {
    const width = parent.clientWidth || 300, height = 120, left = 42, bottom = 18, scale = 2;
    const pen = canvas(parent, "chart", title, width * scale, height * scale);
    const x = (t) => left + ((t - span[0]) / (span[1] - span[0])) * (width - left - 8);
    const y = (v) => height - bottom - ((v - low) / (high - low || 1)) * (height - bottom - 8);
    const step = [1, 2, 5, 10].map((k) => k * 10 ** Math.floor(Math.log10((span[1] - span[0]) / 5))).find((s) => (span[1] - span[0]) / s <= 5);
    return (now) => {
      pen.setTransform(scale, 0, 0, scale, 0, 0);
      pen.clearRect(0, 0, width, height);
      paint(pen, x, y, now);
      Object.assign(pen, { fillStyle: "#555", font: "10px sans-serif", textAlign: "center" });
      for (let t = Math.ceil(span[0] / step) * step; t <= span[1]; t += step) pen.fillText(rounded(t), x(t), height - 5);
      pen.textAlign = "right";
      pen.fillText("ms", left - 14, height - 5);
      for (const v of [low, high]) pen.fillText(rounded(v), left - 4, y(v) + 3);
      pen.fillRect(left, y(high), 0.6, y(low) - y(high));
      pen.fillRect(left, y(low), width - left - 8, 0.6);
      pen.fillRect(x(now) - 0.4, y(high), 0.8, y(low) - y(high));
    };
  }

  function raster(parent, track) {
    return chart(parent, `${track.name}: cell against time`, 0, track.rows * track.columns, (pen, x, y, now) => {
      const height = Math.min(Math.max(y(0) - y(1), 0.5), 6);
      for (const frame of upTo(track, now)) {
        for (const [cells, colour] of [[frame.cells, BLUE], [frame.moved, ORANGE]]) {
          pen.fillStyle = colour;
          (cells || []).forEach((cell) => pen.fillRect(x(frame.at) - 0.75, y(cell) - height, 1.5, height));
        }
      }
    });
  }

  // lines draws some values of a track's frames as steps, on a scale that all tracks of its name share.
  function lines(parent, title, track, all, series) {
    const values = all.filter((t) => t.name === track.name).flatMap((t) => t.frames.flatMap((frame) => series.map((s) => s.of(frame))));
    return chart(parent, `${track.name}: ${title}`, Math.min(0, ...values), Math.max(...values), (pen, x, y, now) => {
      for (const { of, colour, dashes, ahead } of series) {
        const until = ahead ? span[1] : now;
        let level = ahead ? of(track.frames[0]) : 0;
        pen.beginPath();
        pen.moveTo(x(ahead ? track.frames[0].at : span[0]), y(level));
        for (const frame of upTo(track, until)) {
          pen.lineTo(x(frame.at), y(level));
          level = of(frame);
          pen.lineTo(x(frame.at), y(level));
        }
        pen.lineTo(x(until), y(level));
        Object.assign(pen, { strokeStyle: colour || "#000", lineWidth: 1.2 }).setLineDash(dashes || []);
        pen.stroke();
      }
    });
  }

  // evidence draws an area's approach to its bound, or if it sends none, its strength and margin.
  function evidence(parent, track, trial, all) {
    const areaOf = (t) => t.name.slice(0, t.name.lastIndexOf("."));
    const bound = trial.tracks.find((t) => t.kind === "bound" && areaOf(t) === areaOf(track));
    if (bound) {
      return lines(parent, "evidence, and bound (dashed)", bound, all,
        [{ of: (frame) => frame.bound.Level, colour: ORANGE, dashes: [4, 2], ahead: true }, { of: (frame) => frame.bound.Variable }]);
    }
    return lines(parent, "strength (solid) and margin (dashed)", track, all,
      [{ of: (frame) => frame.strength || 0 }, { of: (frame) => frame.margin || 0, dashes: [4, 2] }]);
  }

  function answer(parent, trial) {
    const line = add(parent, "p", "answer"), track = trial.tracks.find((t) => t.kind === "evidence");
    const brief = (label) => (label.length > 16 ? label.slice(0, 15) + "…" : label);
    return (now) => {
      const leading = track && upTo(track, now).pop();
      if (trial.decision && trial.decidedAt <= now) {
        line.textContent = `Decided “${brief(trial.decision)}” at ${rounded(trial.decidedAt)} ms: ${trial.correct ? "right" : "wrong"}.`;
      } else {
        line.textContent = leading && leading.label ? `Undecided; “${brief(leading.label)}” leads.` : "No evidence yet.";
      }
    };
  }

  function paint() {
    byId("clock").textContent = `${Number(slider.value).toFixed(1)} ms`;
    painters.forEach((painter) => painter(Number(slider.value)));
  }

  function show(choice) {
    const tracks = choice.trials.flatMap((trial) => trial.tracks);
    const times = (kinds) => tracks.filter((t) => kinds.includes(t.kind)).flatMap((t) => t.frames.map((frame) => frame.at));
    const busy = times(["spikes", "evidence"]).concat(choice.trials.filter((t) => t.decision).map((t) => t.decidedAt));
    const last = busy.reduce((a, b) => Math.max(a, b), 1);
    span = [0, last * 1.06];
    byId("trials").replaceChildren();
    byId("spike-keys").hidden = !tracks.some((t) => t.kind === "spikes");
    byId("edge-keys").hidden = !tracks.some((t) => t.kind === "orientations");
    const steered = tracks.some((t) => t.kind === "outline");
    byId("outline-keys").hidden = !steered;
    const columns = choice.trials.map(() => add(byId("trials"), "div"));
    painters = choice.trials.flatMap((trial, i) => {
      add(columns[i], "h3", "", `${trial.condition} (trial ${trial.number})`);
      const said = answer(columns[i], trial), tiles = add(columns[i], "div", "tiles");
      const of = (kind) => trial.tracks.filter((t) => t.kind === kind);
      const sheets = of("spikes").filter((t) => t.rows > 1);
      const flat = [...of("picture").filter((t) => t.scene), ...of("picture").filter((t) => !t.scene), ...of("orientations")];
      return [
        said,
        ...[...flat.slice(0, 1), ...sheets, ...flat.slice(1)].map((t) => tile(tiles, t, steered ? t.scene : t.kind === "spikes", t.scene ? of("outline") : [])),
        ...of("spikes").map((t) => raster(columns[i], t)),
        ...of("evidence").map((t) => evidence(columns[i], t, trial, tracks)),
      ];
    });
    // It opens on the first spikes that feedback moved, if there are any.
    const moved = tracks.flatMap((t) => t.frames.filter((frame) => frame.moved).map((frame) => frame.at));
    Object.assign(slider, { min: span[0], max: span[1], value: moved.length ? Math.min(...moved) + span[1] / 30 : span[1] });
    paint();
  }

  function stop() {
    clearInterval(playing);
    playing = 0;
    byId("play").textContent = "Play";
  }

  byId("play").onclick = () => {
    if (playing) return stop();
    slider.value = span[0];
    byId("play").textContent = "Pause";
    playing = setInterval(() => {
      slider.value = Number(slider.value) + span[1] / 200;
      paint();
      if (Number(slider.value) >= span[1] * 0.999) stop();
    }, 40);
  };
  slider.oninput = () => {
    stop();
    paint();
  };
  data.choices.forEach((choice) => add(byId("stimulus"), "option", "", choice.name));
  byId("stimulus").onchange = (event) => show(data.choices[event.target.selectedIndex]);
  show(data.choices[0]);
})();
