// The live page: the overview, or the zone that the address names. It polls, so it goes on when the server comes back.

const POLL_MILLISECONDS = 1500;

/** Ends the wait for the next poll. */
let wake = () => {};

/** Counts the changes made here, so that a zone read before one does not undo it in the forms. */
let changeCount = 0;

/**
 * The zone that the address named at the last refresh. It is empty for the overview, and null at first.
 * @type {string | null}
 */
let visitedId = null;

/**
 * Null for those who may only read, and undefined until the service has said.
 * @type {ZoneForms | null | undefined}
 */
let forms;

const overview = new Overview(() => wake());
const past = new ZonePast(() => wake());

function noteChange() {
  changeCount++;
  wake();
}

async function findAccess() {
  const { may_change } = await getJson("page/access");
  forms = may_change ? new ZoneForms(noteChange) : null;
  if (!may_change) byId("controls").remove();
}

/** @param {number} attention How many zones need it. */
function showTitle(attention) {
  document.title = attention > 0 ? `(${attention}) BuildingControl` : "BuildingControl";
}

/**
 * @param {string} id
 * @param {{takesFocus: boolean}} options
 */
async function refreshZone(id, { takesFocus }) {
  // The forms of another zone must not stay in view, least of all if this one cannot be read.
  if (id !== shown.id) byId("zone").hidden = true;

  const changesBefore = changeCount;
  /** @type {Zone} */
  const zone = await getJson(zonePath(id));
  showZoneNow(zone);
  if (changeCount === changesBefore) forms?.follow(zone);
  if (forms === null) showPeriods(zone);
  if (id !== past.shown.id) past.clear();

  byId("zone").hidden = false;
  if (takesFocus) byId("name").focus();
  await showZoneSteps(zone);
  await past.follow(zone);
}

/**
 * @param {string} id
 * @param {string | null} leftId What was shown before.
 */
async function showZonePage(id, leftId) {
  byId("overview").hidden = true;
  byId("empty").hidden = true;
  byId("back").hidden = false;

  const { counts } = await listZones({ page_size: 1 });
  showTitle(counts.attention);
  setText(byId("back"), counts.attention > 0 ? `← All zones (${attentionText(counts.attention)})` : "← All zones");
  await refreshZone(id, { takesFocus: leftId !== null && leftId !== id });
}

/** @param {string | null} leftId What was shown before. */
async function showOverviewPage(leftId) {
  const page = await overview.refresh();
  const zoneCount = overview.isNarrowed ? null : page.total_size;
  if (!overview.search.value) showTitle(page.counts.attention);
  byId("back").hidden = true;
  byId("empty").hidden = zoneCount !== 0;
  byId("overview").hidden = zoneCount === 0;
  byId("overview").classList.toggle("single", zoneCount === 1);

  // A service with one zone shows it right away.
  const onlyZone = zoneCount === 1 ? page.zones[0] : undefined;
  if (!onlyZone) byId("zone").hidden = true;
  if (leftId) overview.focus(leftId);
  if (onlyZone) await refreshZone(onlyZone.zone_id, { takesFocus: false });
}

async function refresh() {
  if (forms === undefined) await findAccess();

  const leftId = visitedId;
  const id = location.hash.slice(1);
  visitedId = id;
  await (id ? showZonePage(id, leftId) : showOverviewPage(leftId));
}

/** @param {unknown} error */
function showError(error) {
  const text =
    error instanceof Refusal
      ? `The server says: ${error.message}`
      : "The connection to the server is lost. What is shown may be old. Trying again…";
  setText(byId("lost"), text);
  byId("lost").hidden = false;
}

async function poll() {
  for (;;) {
    // This comes before the refresh, so that a click during it is not lost.
    const woken = new Promise((resolve) => {
      wake = () => resolve(null);
    });
    try {
      await refresh();
      byId("lost").hidden = true;
    } catch (error) {
      showError(error);
    }
    const due = new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    await Promise.race([woken, due]);
  }
}

byId("example").textContent = `curl ${location.origin}/v1/zones --json '{"zone_id": "living"}'`;
byId("back").textContent = "← All zones";
addEventListener("hashchange", () => wake());
poll();
