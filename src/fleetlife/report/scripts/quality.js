// The state of the data: files, rejected rows and warnings.

const WARNING_NAMES = new Map([
  ["quiet_stretch", "Long stretch without orders"],
  ["thin_start", "Few orders at the start"],
  ["hole_in_log", "Hole in the log"],
  ["poor_fit", "Poor fit"],
  ["failure_trend", "Failure rate is drifting"],
  ["zero_length_lives", "Lives of no length"],
  ["plan_gap", "Plan not proven the best"],
]);
const FILE_STATES = {
  new: "new",
  changed: "changed",
  unchanged: "unchanged",
  absent: "no longer in the inbox",
};
const WARNINGS_OF_A_KIND = 3;

const warningName = (code) => WARNING_NAMES.get(code) ?? capitalised(code.replaceAll("_", " "));

/** `about` is the page's own subject, which goes without saying. */
function warningsBox(warnings, about) {
  const title = ({ code, subject }) =>
    warningName(code) + (subject === about ? "" : ` (${subject})`);
  const items = [...groupBy(warnings, (row) => row.code).values()].map((alike) => [
    alike
      .slice(0, WARNINGS_OF_A_KIND)
      .map((row) => el("li", el("strong", `${title(row)}. `), noteText(row.message))),
    alike.length > WARNINGS_OF_A_KIND &&
      el("li", link(`${number(alike.length - WARNINGS_OF_A_KIND)} more of this kind`, "data")),
  ]);
  return warnings.length > 0 && el("aside.warnings", el("h2", "Warnings"), el("ul", items));
}

function dataSummary() {
  const [files, families] = [dataset("files"), dataset("families")];
  if (!files.length)
    return el("p", "No file has been read. Everything here comes from the settings.");
  const flagged = (count) => (count ? badge(number(count), "alert") : "none");
  const share = (column) => {
    const count = families.filter((row) => known(row[column]) && row[column] !== false).length;
    return families.length
      ? `${number(count)} of ${counted(families.length, "family", "families")}`
      : UNKNOWN;
  };
  return [
    figure(counted(total(files, "rows_read"), "row"), `read from ${counted(files.length, "file")}`),
    facts(
      ["Latest work order", dayName(FLEET.latest_order)],
      ["Rows rejected", flagged(FLEET.rejected_rows)],
      ["Warnings", flagged(FLEET.warnings)],
      ["Availability known", share("share_down")],
      ["Recommendation made", share("advised")],
    ),
  ];
}

function dataPage() {
  const [files, warnings, rejected] = ["files", "warnings", "rejected"].map(dataset);
  const fileColumns = [
    textColumn("File", "file"),
    textColumn("Holds", (row) => row.input_table.replaceAll("_", " ")),
    textColumn("In this run", (row) => FILE_STATES[row.state]),
    numberColumn("Rows", "rows_read"),
    numberColumn("Rejected", "rows_rejected"),
  ];
  const warningColumns = [
    textColumn("Kind", (row) => warningName(row.code)),
    textColumn("Concerns", "subject"),
    noteColumn("What was seen, and what to do", "message"),
  ];
  const rejectedColumns = [
    textColumn("File", "file"),
    numberColumn("Line", "line", orDash(String)),
    noteColumn("Why", "message"),
  ];
  return [
    heading("State of the data", "What was read, what was left out, and what deserves a look."),
    card(
      "Files",
      files.length
        ? table(files, fileColumns)
        : empty("No file has been read. Put exports in inbox/."),
    ),
    card("Warnings", warnings.length ? table(warnings, warningColumns) : empty("There are none.")),
    card(
      "Rejected rows",
      rejected.length ? table(rejected, rejectedColumns) : empty("There are none."),
      rejected.length < FLEET.rejected_rows &&
        hint(
          noteText(
            `The first ${number(rejected.length)} of ${number(FLEET.rejected_rows)}. The table rejected_rows has all.`,
          ),
        ),
    ),
  ];
}
