// The top of a firm's page: who it is, the verdict in a sentence, and the main figures.
"use strict";

const quotedPlace = run.quoted && `fiscal ${quotedYear} of the ${run.quoted.scenario} scenario`;

/** A sentence on the firm. One that cannot be judged is never said to be out of risk. */
function verdictOn(firm) {
  const name = nameOf(firm);
  const today = firm.pd !== null && `a PD of ${chance(firm.pd)}`;
  if (firm.is_in_default) return `${name} is not ranked among the other firms, since ${firm.why_unjudged}.`;
  if (firm.why_unjudged) {
    const reported = firm.is_at_risk_today ? `, but what it did report already puts it at risk, with ${today}`
      : firm.is_at_risk_stressed ? `, but what it did report puts it at risk in ${quotedPlace}` : "";
    return `${name} cannot be judged${today ? " in full" : ""}: ${firm.why_unjudged}${reported}.`;
  }
  const opening = `${name} is ${firm.is_at_risk_today ? "" : "not "}at risk today, with ${today}`;
  const worries = [firm.is_flagged && "it is on the watchlist", firm.has_thin_cover && "its interest cover is thin"]
    .filter(Boolean).join(" and ");
  const though = worries && !firm.is_at_risk_today ? `, though ${worries}` : "";
  if (firm.stressed_pd === null) return `${opening}${though}.`;
  const beside = firm.baseline_pd === null || run.baseline === run.quoted.scenario ? ""
    : ` against ${chance(firm.baseline_pd)} in the baseline`;
  const later = `${quotedPlace}, at ${chance(firm.stressed_pd)}${beside}`;
  if (firm.is_at_risk_today) {
    return `${opening}, and if it lasts it is ${firm.is_at_risk_stressed ? "still at risk" : "under the threshold"} in ${later}.`;
  }
  if (firm.is_at_risk_stressed) return `${opening}, but it is at risk in ${later}.`;
  const other = firm.stress.find((row) => row.is_at_risk);
  const elsewhere = other &&
    `, but it is in fiscal ${run.start_year + other.horizon} of the ${other.scenario} scenario`;
  return `${opening}, nor in ${later}${elsewhere ?? though}.`;
}

function mainFigures(firm) {
  const peers = sectorRows("pds", firm).find((row) => row.fiscal_year === run.start_year);
  const figure = (value, meaning, ...beside) => element("div", {},
    element("strong", {}, value), meaning, beside.filter(Boolean).map((each) => element("small", {}, each)));
  const signalsUnknown = run.indicators.length - firm.signals_known;
  return element("div", { className: "figures" },
    firm.pd !== null && figure(chance(firm.pd), "PD today",
      firm.why_unjudged && !firm.is_in_default ? "From incomplete accounts" : firm.grade && `Grade ${firm.grade}`,
      peers && `${peersMedian(firm)}: ${chance(peers.pd[1])}`),
    firm.stressed_pd !== null && figure(chance(firm.stressed_pd), `PD in ${quotedYear}, ${run.quoted.scenario}`,
      firm.baseline_pd !== null && `Baseline: ${chance(firm.baseline_pd)}`,
      run.has_draws && "If it is still there"),
    figure(orUnknown(firm.financial_debt, (debt) => money(debt).replaceAll("\u00a0", " ")), "Financial debt"),
    figure(coverOf(firm), "Interest cover", "Operating profit over financial costs",
      firm.has_thin_cover && `Thin: below ${run.cover_threshold}`),
    run.indicators.length > 0 && figure(orUnknown(firm.signals_on, (on) => `${on} of ${firm.signals_known}`),
      "Warning signals on", signalsUnknown > 0 && `${signalsUnknown} unknown`));
}

function heading(firm) {
  const sector = firm.sector &&
    element("a", { href: `firms.html?${new URLSearchParams({ sector: firm.sector })}` }, label(firm.sector));
  const years = [...new Set([firm.ratios[0]?.fiscal_year, firm.last_year].filter(Boolean))];
  const about = [firm.name !== null && firm.id, sector, years.length && `Accounts of fiscal ${years.join(" to ")}`];
  const kind = firm.is_in_default || firm.is_at_risk_today ? "at-risk"
    : firm.why_unjudged ? "unjudged" : firm.is_at_risk_stressed ? "at-risk" : "";
  const notes = [
    firm.pd !== null && `A PD is the probability of default in the following year, and default means ${run.default_means}.`,
    firm.pd !== null && run.at_risk_means,
    firm.pd !== null && run.borrowed,
    firm.has_imputed_features && "The model lacks some of its ratios for this firm, so the PD may be too low.",
  ].filter(Boolean);
  return [
    element("h1", {}, nameOf(firm)),
    element("p", { className: "about" }, about.filter(Boolean).flatMap((each) => [" · ", each]).slice(1)),
    element("p", { id: "verdict", className: `answer ${kind}` }, verdictOn(firm)),
    firm.is_current && mainFigures(firm),
    firm.listing && element("p", { id: "listing" }, element("b", {}, "Watchlist. "), firm.listing),
    notes.length && element("p", { className: "lead" }, notes.join(" ")),
  ];
}
