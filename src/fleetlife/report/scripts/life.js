// How a family or a component fails: the probability plot, the life in words, and what renews it.

const PLOTTED_SHARES = [1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.03, 0.1, 0.3, 0.6, 0.9, 0.99];
const LIFE_NAMES = new Map([
  ["weibull", "Weibull"],
  ["exponential", "Constant rate"],
  ["weibull_rework", "Weibull with rework"],
  ["weibull_frailty", "Weibull with unlike assets"],
  ["weibull_mixture", "Two Weibulls"],
]);
const AGE_COUNTS_FROM = {
  both: "any repair or preventive order",
  corrective: "the last repair",
  preventive: "the last overhaul",
  nothing: "installation",
};

const lifeName = (name) => LIFE_NAMES.get(name) ?? name[0].toUpperCase() + name.slice(1);
const isPatched = (fit) => ["preventive", "nothing"].includes(fit.renewed_by);
// The plot's height is the logarithm of the cumulative hazard, on which a Weibull is straight.
const heightOf = (shareFailed) => Math.log(-Math.log1p(-shareFailed));
const heightsOf = (rows, column) => rows.map((row) => Math.log(row[column] ?? Number.NaN));

/** An asset that repairs only patch fails again and again, so its hazard is a count. */
function heightAxis(fit, range) {
  if (isPatched(fit)) {
    const counts = [0.001, 0.01, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 10000];
    const ticks = { tickvals: counts.map(Math.log), ticktext: counts.map(number) };
    return { title: "Failures for each asset", range, ...ticks };
  }
  const shares = PLOTTED_SHARES.filter(
    (share) => range[1] - range[0] < 8 || ![0.03, 0.3, 0.99].includes(share),
  );
  const ticks = { tickvals: shares.map(heightOf), ticktext: shares.map(percent) };
  return { title: "Share failed (%)", range, ...ticks };
}

function probabilityPlot(fit, lines, points, family) {
  const heights = heightsOf(points, "hazard");
  const bottom = Math.min(least(heights), heightOf(0.03)) - 0.4;
  const top = Math.max(greatest(heights), heightOf(0.9)) + 0.4;
  const [first, last] = [least, greatest].map((end) => end(pluck(lines, "age_hours")));
  const meterUnit = meterOf(family) ?? undefined;
  const unit = meterUnit ?? unitFor(Math.min(fit.scale_hours ?? last, last));
  const agesOf = (rows) => rows.map((row) => row.age_hours / unit.hours);
  const failedBy = ({ hazard, age_hours }) =>
    isPatched(fit)
      ? `${number(hazard)} failures by ${duration(age_hours, meterUnit)}`
      : `${percent(-Math.expm1(-hazard))} fail by ${duration(age_hours, meterUnit)}`;

  // The line with the most points is the one to judge; any other is there to compare.
  const fitted = groupBy(lines, (row) => row.distribution).values();
  const [main, ...others] = sorted([...fitted], (rows) => -rows.length);
  const nameOf = ([{ distribution }]) =>
    lifeName(distribution) + (others.length && distribution === fit.distribution ? " (used)" : "");
  const bounds = ["hazard_low", "hazard_high"].map((column) => heightsOf(main, column));
  const traces = [
    anyKnown(main, "hazard_high") && band(agesOf(main), ...bounds, `${CONFIDENCE} bounds`),
    points.length > 0 && {
      name: "Failures",
      x: agesOf(points),
      y: heights,
      mode: "markers",
      marker: { color: "#1b2530", size: 5, opacity: 0.6 },
      hover: points.map((point) => `Seen: ${failedBy(point)}`),
    },
    line(agesOf(main), heightsOf(main, "hazard"), {
      name: nameOf(main),
      mode: "lines",
      hover: main.map((row) => `Fit: ${failedBy(row)}`),
    }),
    others.map((rows) =>
      line(agesOf(rows), heightsOf(rows, "hazard"), {
        name: nameOf(rows),
        mode: "lines",
        line: { color: COLOURS.good, width: 2, dash: "dash" },
      }),
    ),
  ];
  const since = isPatched(fit) ? ` since ${AGE_COUNTS_FROM[fit.renewed_by]}` : "";
  const title = `Age${since} (${plural(unit)}${unit.label ? "" : " of running"})`;
  return chart("Weibull probability plot", traces, {
    x: logAxis(title, first / unit.hours, last / unit.hours),
    y: heightAxis(fit, [bottom, top]),
  });
}

function failurePattern(fit) {
  if (fit.trend_explains_wear) {
    return "It seems to wear out, but a rise in failures at all ages could explain that.";
  }
  if (fit.worsening && known(fit.shape) && !(fit.shape_low > 1)) {
    return "No wear is shown between one renewal and the next, yet failures grow as the asset ages.";
  }
  if (fit.distribution === "exponential") {
    return "The lives show no clear effect of age: failures come at a steady rate.";
  }
  if (!known(fit.shape)) return "";
  if (fit.distribution === "weibull_mixture") return "The shape and scale below are of one part.";
  if (fit.shape_low > 1) return "It wears out: the older it is, the likelier a failure.";
  if (known(fit.shape_high) && fit.shape_high < 1) {
    return isPatched(fit)
      ? "Failures grow rarer with that age."
      : "Failures are likeliest soon after a renewal or repair. Look at the quality of the work " +
          "and the parts.";
  }
  const trend = fit.shape > 1 ? "wear out" : "fail early";
  return `It seems to ${trend}, but a steady failure rate cannot be ruled out.`;
}

function clocksCard(clocks) {
  const verdict = ({ selected, aic_above_best: above }) => {
    if (selected) return "used";
    if (!known(above)) return "no fit";
    return above > 10 ? "fits clearly worse" : "not ruled out";
  };
  return card(
    "What renews it",
    facts(
      ...sorted(clocks, (clock) => clock.aic_above_best).map((clock) => [
        `Age counts from ${AGE_COUNTS_FROM[clock.renewed_by]}`,
        verdict(clock) + (clock.aic_above_best ? ` (AIC +${number(clock.aic_above_best)})` : ""),
      ]),
    ),
    hint("Every clock is tried on the same failures. Any order renews, unless that is ruled out."),
  );
}

function lifeCards(rowsOf, family, component) {
  const [fit] = rowsOf("fits", { component });
  if (!fit) return null;
  const title = component === WHOLE_ASSET ? "Time to the next breakdown" : `Life of ${component}`;
  const [lines, points] = ["lines", "points"].map((name) => rowsOf(name, { component }));
  if (!lines.length) {
    const none = known(fit.breakdowns)
      ? "No breakdown is on record. Those that only an inspection finds do not count."
      : "Its breakdowns are unknown: the log has no orders for this family.";
    const reason = fit.breakdowns ? fit.note : none;
    return card(title, empty("There is no life to fit. ", noteText(reason)));
  }
  const clocks = rowsOf("clocks", { component });
  const shapeBounds = `${number(fit.shape_low)} to ${number(fit.shape_high)}`;
  const isWeibull = known(fit.shape) && fit.distribution !== "exponential";
  const apart = fit.has_rework ? ", apart from rework" : "";
  const meanLabel = isPatched(fit) ? "Mean time to the first failure" : `Mean life${apart}`;
  const hasLives = !isPatched(fit) && !fit.constant_rate;
  const doubt = fit.poor_fit && "The failures stray from this fit: treat it with care.";
  const findings = [fit.reason, failurePattern(fit), doubt].filter(Boolean).join(" ");
  return [
    sideBySide(
      card(
        title,
        probabilityPlot(fit, lines, points, family),
        hint(
          points.length
            ? "Weibull probability plot. The closer the points lie to the line, the better the fit."
            : "Weibull probability plot. Failures known only between two ages cannot be points.",
        ),
      ),
      card(
        "What the failures show",
        el("p.lead", fit.note ? noteText(fit.note) : findings),
        facts(
          ["Breakdowns", number(fit.breakdowns)],
          fit.failures !== fit.breakdowns && ["Those of known age", number(fit.failures)],
          hasLives && ["Lives cut short, or still running", number(fit.censored)],
          !fit.constant_rate && [meanLabel, running(fit.mean_hours, family)],
          !fit.constant_rate && ["One in ten has failed by (B10)", running(fit.b10_hours, family)],
          known(fit.shape_low) && [
            `Weibull shape (${CONFIDENCE} bounds)`,
            `${number(fit.shape)} (${shapeBounds})`,
          ],
          isWeibull && ["Weibull scale", running(fit.scale_hours, family)],
        ),
        hint(
          known(fit.shape) && "A shape above 1 is wear-out, and below 1 early failures. ",
          noteText(fit.fit_note),
        ),
      ),
    ),
    clocks.length > 0 && clocksCard(clocks),
  ];
}
