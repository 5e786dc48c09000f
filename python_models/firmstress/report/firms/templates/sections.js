// The sections of a firm's page. Each gives nothing when the firm has nothing to show in it.
"use strict";

const COLOURS = { firm: "#16324f", sector: "#8b96a1", baseline: "#2b6cb0", scenario: "#c0392b" };
const RATIOS = {
  interest_cover: ["Interest cover", "Times financial costs", 1, (value) => number(value, 2)],
  debt_to_assets: ["Debt to assets", "% of assets", 100, percent],
  roa: ["Return on assets", "Net profit, % of assets", 100, percent],
};
const ACCOUNTS = {
  annual_sales: "Sales",
  annual_operating_profit: "Operating profit",
  annual_financial_costs: "Financial costs, such as interest",
  annual_net_profit: "Net profit",
  total_assets: "Total assets",
  cash: "Cash",
  financial_debt: "Financial debt",
  equity: "Equity",
};

const sectorRows = (part, firm) => run.sectors[part].filter((row) => row.sector === (firm.sector ?? "unknown"));
const peersMedian = (firm) =>
  (firm.sector ? "Sector's median" : `Median of ${run.words.sector.length ? "firms with no sector" : "all firms"}`);
const inYear = (rows, year) => rows.find((row) => row.fiscal_year === year);

function section(id, title, lead, ...blocks) {
  return element("section", { id }, element("h2", {}, title),
    element("p", { className: "lead" }, lead), element("div", { className: "blocks" }, blocks.flat()));
}

function tableBlock(title, columns, rows, note) {
  return element("figure", { className: "whole" },
    table(title, columns, rows), note && element("figcaption", {}, note));
}

/** A figure whose chart is drawn once it is on the page. */
function chartBlock(title, data, unit, yaxis = {}) {
  const span = data[0].x.at(-1) - data[0].x[0];
  const layout = {
    height: 260,
    hovermode: "x",
    xaxis: { title: { text: "Fiscal year" }, tickformat: "d", dtick: span < 7 ? 1 : span < 13 ? 2 : 5 },
    yaxis: { title: { text: unit }, hoverformat: ".2f", ...yaxis },
  };
  const chart = element("div", { className: "chart", role: "img", ariaLabel: title, figure: { data, layout } });
  return element("figure", { className: "half" }, element("h3", {}, title), chart);
}

const scaled = (values, scale) => values.map((value) => (value === null || value === undefined ? null : value * scale));
const line = (name, x, y, color, dash) =>
  ({ name, x, y, mode: dash ? "lines" : "lines+markers", marker: { size: 5 }, line: { color, dash, width: 2 } });

function band(name, x, lower, upper, colour) {
  const known = x.map((_, at) => at).filter((at) => lower[at] !== null && upper[at] !== null);
  const around = (there, back) => [...known.map((at) => there[at]), ...known.map((at) => back[at]).reverse()];
  const shape = { x: around(x, x), y: around(upper, lower), mode: "none", fill: "toself", hoverinfo: "skip" };
  return known.length > 1 ? [{ name, ...shape, fillcolor: `${colour}26` }] : [];
}

function againstSector(firm, part, name, title, unit, scale) {
  const own = firm[part].filter((row) => row[name] !== null);
  if (own.length < 2) return null;
  const years = Array.from({ length: own.at(-1).fiscal_year - own[0].fiscal_year + 1 }, (_, at) => own[0].fiscal_year + at);
  const peers = sectorRows(part, firm);
  const [lower, median, upper] = [0, 1, 2].map((at) => scaled(years.map((year) => inYear(peers, year)?.[name]?.[at]), scale));
  const traces = [
    line("This firm", years, scaled(years.map((year) => inYear(own, year)?.[name]), scale), COLOURS.firm),
    ...(peers.length ? [line(peersMedian(firm), years, median, COLOURS.sector, "dash")] : []),
    ...band("Middle half", years, lower, upper, COLOURS.sector),
  ];
  return chartBlock(title, traces, unit, { rangemode: "tozero" });
}

function accountsSection(firm) {
  if (!firm.accounts.length) return null;
  const years = firm.accounts.map((row) => row.fiscal_year).reverse();
  const peers = firm.is_current && sectorRows("accounts", firm)[0];
  const row = (title, part, name, write) => {
    const values = years.map((year) => inYear(firm[part], year)?.[name] ?? null);
    const typical = inYear(sectorRows(part, firm), run.start_year)?.[name] ?? null;
    if (typical === null && values.every((value) => value === null)) return null;
    const isFree = (at) => name === "interest_cover" && inYear(firm.accounts, years[at]).annual_financial_costs === 0;
    const cells = values.map((value, at) => (isFree(at) ? "no interest" : orUnknown(value, write)));
    return [title, ...cells, ...(peers ? [orUnknown(typical?.[1] ?? typical, write)] : [])];
  };
  const largest = Math.max(...firm.accounts.map((each) => each.total_assets)) * run.amount_multiple;
  const [word, scale] = scaleOf(largest / 1000);
  const unit = [run.currency, word].filter(Boolean).join(" ");
  const rows = [
    ...Object.entries(ACCOUNTS).map(([name, title]) => row(title, "accounts", name,
      (amount) => threeDigits((amount * run.amount_multiple) / scale))),
    ...Object.entries(RATIOS).map(([name, [title, , , write]]) => row(title, "ratios", name, write)),
    row("PD", "pds", "pd", chance),
  ];
  const columns = [
    [run.currency ? `Amounts in ${unit}` : `Amounts in ${word && `${word}s of `}the statements' unit`],
    ...years.map((year) => [`${year}`, true]),
    ...(peers ? [[`${peersMedian(firm)}, ${run.start_year}`, true]] : []),
  ];
  return section("accounts", years.length > 1 ? "Accounts and PD over time" : "Accounts",
    [
      "Amounts are rounded to three digits, and sales, costs and profits are scaled to twelve months. ",
      firm.pds.length > 1 && "Past PDs were worked out in this run, from each year's accounts. ",
      peers && `It is compared with ${firm.sector ? "a sector of " : ""}${number(peers.firms)} firms, less those that lack the figure.`,
    ],
    againstSector(firm, "pds", "pd", "PD", "PD for the following year, %", 100),
    Object.entries(RATIOS).map(([name, [title, unit, scale]]) => againstSector(firm, "ratios", name, title, unit, scale)),
    tableBlock("Accounts", columns, rows.filter(Boolean)));
}

function driversSection(firm) {
  if (!firm.drivers.length) return null;
  const sizeOf = (row) => Math.log(Math.abs(row.signed_factor));
  const largest = Math.max(...firm.drivers.map(sizeOf), 0.1);
  const rows = [...firm.drivers].sort((a, b) => b.signed_factor - a.signed_factor).map((row) => {
    const { label: name, typical_value: typical } = run.features.find((each) => each.feature === row.feature);
    const raises = row.signed_factor > 0;
    const bar = element("span", { className: `effect${raises ? " raises" : ""}` });
    bar.style.width = `${(90 * sizeOf(row)) / largest}px`;
    const values = typical === null ? ["", ""] : [orUnknown(row.value, threeDigits), threeDigits(typical)];
    return [name, ...values, `${raises ? "×" : "÷"}\u00a0${number(Math.abs(row.signed_factor), 2)}`, bar];
  });
  const columns = [["Driver"], ["This firm", true], ["A typical firm", true], ["Effect on the odds", true], [""]];
  return section("drivers", "What drives its PD",
    "The largest effects on its odds of default today. Red ones multiply the odds, and blue ones divide them. " +
      "They describe the model, and are not proof of a cause.",
    tableBlock("Drivers", columns, rows));
}

function signalsSection(firm) {
  if (!firm.is_current) return null;
  if (!run.indicators.length) {
    return section("signals", "Warning signals",
      "They are unknown for every firm. A signal needs a threshold, which is learned from past cases of distress, and this run could set none.");
  }
  const rows = run.indicators.map(({ indicator, formula, direction }) => {
    const signal = firm.signals.find((row) => row.indicator === indicator);
    if (!signal) return [label(formula), unknown(), "", unknown("Unknown: its accounts do not give this ratio")];
    const years = signal.years_on > 1 ? `, for ${signal.years_on} years` : "";
    const isBeyondAll = Math.abs(signal.threshold) >= 1e15;
    return [
      label(formula),
      signal.is_worst_case ? "worst case†" : threeDigits(signal.value),
      isBeyondAll ? "worst case" :
        `${direction > 0 ? "above" : "below"} ${threeDigits(signal.threshold)}${signal.is_borrowed && firm.sector ? "*" : ""}`,
      signal.is_signal ? alarming(`On${years}`) : "Off",
    ];
  });
  const notes = [
    firm.sector && firm.signals.some((row) => row.is_borrowed) && "* The threshold of all sectors, since its own has too few cases of distress. ",
    firm.signals.some((row) => row.is_worst_case) && "† What the ratio divides by is zero or negative.",
  ];
  return section("signals", "Warning signals",
    `A signal is on when a ratio of fiscal ${run.start_year} is past the threshold that best told distressed firms from others in the past.`,
    tableBlock("Signals", [["Ratio"], ["This firm", true], ["Signals when", true], ["Signal"]], rows, notes));
}

function fanChart(firm, scenario, top) {
  const path = (name) => firm.stress.filter((row) => row.scenario === name);
  const years = (rows) => [0, ...rows.map((row) => row.horizon)].map((horizon) => run.start_year + horizon);
  const pds = (rows, name) => scaled([firm.pd, ...rows.map((row) => row[name])], 100);
  const [own, baseline] = [path(scenario), path(run.baseline)];
  const isBaseline = scenario === run.baseline;
  const colour = isBaseline ? COLOURS.baseline : COLOURS.scenario;
  const traces = [
    line(run.has_draws ? "Mean PD" : "PD", years(own), pds(own, "pd"), colour),
    ...(isBaseline ? [] : [line("Baseline", years(baseline), pds(baseline, "pd"), COLOURS.baseline, "dash")]),
    ...band("8 in 10 draws", years(own), pds(own, "pd_p10"), pds(own, "pd_p90"), colour),
  ];
  return chartBlock(label(scenario), traces, "PD for the following year, %", { range: [0, 108 * top] });
}

function stressSection(firm) {
  const rows = run.scenarios.flatMap((name) => firm.stress.filter((row) => row.scenario === name && row.pd !== null));
  if (!rows.length) return null;
  const lacksInterest = firm.interest_cover === null && !firm.pays_no_interest;
  const hasFan = rows.some((row) => row.pd_p90 !== null);
  const thinCover = (share) => (run.has_draws ? percent(share, 0) : share ? "yes" : "no");
  const baselineOf = ({ horizon }) => rows.find((row) => row.scenario === run.baseline && row.horizon === horizon);
  const columns = [
    ["Scenario", false, (row) => label(row.scenario)],
    ["Fiscal year", true, (row) => `${run.start_year + row.horizon}`],
    ["PD", true, (row) => chance(row.pd)],
    ["Baseline's PD", true, (row) => orUnknown(baselineOf(row)?.pd, chance)],
    hasFan && ["In 8 of 10 draws", true, (row) => orUnknown(row.pd_p90, (high) => `${chance(row.pd_p10)} to ${chance(high)}`)],
    ["Any default by the end of the following year", true, (row) => orUnknown(row.cumulative_pd, chance)],
    rows.some((row) => row.chance_of_thin_cover !== null) && [`${run.has_draws ? "Chance of cover" : "Cover"} below ${run.cover_threshold}`, true,
      (row) => orUnknown(row.chance_of_thin_cover, thinCover)],
    rows.some((row) => row.is_at_risk) && ["Standing", false, (row) => row.is_at_risk && alarming("At risk")],
  ].filter(Boolean);
  const lead = [
    run.has_draws
      ? "The firm is simulated many times, and each run is a draw. Its PD is the mean over the draws in which it is still there. "
      : "The firm follows one expected path, so there is no range around its PD. ",
    rows.some((row) => row.scenario !== run.baseline && row.pd < firm.pd) && element("b", { id: "recovery" },
      "A PD below today's does not mean that the scenario helps: the projection lets a firm that lasts recover. " +
      "The scenario's effect is the gap to the baseline. "),
    run.has_draws && rows.some((row) => row.pd < baselineOf(row)?.pd) &&
      "A scenario's PD can even fall below the baseline's, as when the firm has already left in its worst draws. " +
      "The chance of any default counts those draws too. ",
    rows.some((row) => row.pd_p90 !== null && row.pd > row.pd_p90) && "A few bad draws lift the mean above the band. ",
    lacksInterest && "Its financial costs are not reported, so the projection assumes them.",
  ];
  // Without a fan, the baseline's own chart would only repeat a line of the others.
  const scenarios = [...new Set(rows.map((row) => row.scenario))];
  const charted = scenarios.filter((name) => hasFan || name !== run.baseline || scenarios.length === 1);
  const top = Math.max(firm.pd, 1e-4, ...rows.flatMap((row) => [row.pd, row.pd_p90]));
  return section("stress", "Under each scenario", lead,
    charted.map((name) => fanChart(firm, name, top)),
    tableBlock("Stressed PDs", columns, rows.map((row) => columns.map(([, , cell]) => cell(row)))));
}

function stageOf(loan) {
  const shares = [1 - loan.stage_2_share - loan.stage_3_share, loan.stage_2_share, loan.stage_3_share];
  const held = shares.map((share, at) => [at + 1, share]).filter(([, share]) => share > 0.005);
  return held.map(([stage, share]) => (held.length > 1 ? `${stage} (${percent(share, 0)})` : stage)).join(", ");
}

function lendersSection(firm) {
  if (!firm.loans.length) return null;
  const isOwnDebt = firm.loans[0].lender_id === "all";
  const amount = (title, name) => [title, true, (loan) => orUnknown(loan[name], money)];
  const columns = [
    ["Lender", false, (loan) => (isOwnDebt ? "All lenders" : loan.lender_id)],
    amount("Exposure", "exposure"),
    ["PD", true, (loan) => orUnknown(loan.pd, (pd) => chance(pd) + (loan.is_scored || pd === 1 ? "" : "*"))],
    ["Stage", true, stageOf],
    amount("Expected loss today", "expected_credit_loss"),
    run.quoted && run.baseline !== run.quoted.scenario && amount(`In ${quotedYear}, ${run.baseline}`, "baseline_loss"),
    run.quoted && amount(`In ${quotedYear}, ${run.quoted.scenario}`, "stressed_loss"),
  ].filter(Boolean);
  const loans = [...firm.loans].sort((a, b) => b.exposure - a.exposure);
  return section("lenders", "Its lenders",
    [isOwnDebt && "The data name no lender, so its debt counts as one loan. ",
      "Stage 1 is performing, stage 2 has become much riskier or is in arrears, and stage 3 is in default. " +
      "The expected loss is the allowance under IFRS 9. ",
      run.quoted && `That of ${quotedYear} includes the defaults up to then. `,
      loans.some((loan) => loan.is_scored && loan.pd !== firm.pd) &&
        "A loan's PD is that of non-performance, and allows for its arrears, so it can differ from the firm's."],
    tableBlock("Lenders", columns, loans.map((loan) => columns.map(([, , cell]) => cell(loan))),
      loans.some((loan) => !loan.is_scored && loan.pd < 1) &&
        "* The firm has no PD of its own, so the mean of other firms stands in. It says nothing about this firm."));
}
