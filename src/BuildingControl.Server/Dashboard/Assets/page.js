// The live page: the overview, a zone or a circuit. It polls, so it goes on when the server comes back.

const POLL_MILLISECONDS = 1500;
const AGE_TICK_MILLISECONDS = 1000;

/** Ends the wait for the next poll. */
let wake = () => {};

/** Counts the changes made here, so that a zone read before one does not undo it in the forms. */
let changeCount = 0;

/**
 * Null for those who may only read, and undefined until the service has said.
 * @type {ZoneForms | null | undefined}
 */
let forms;

const overview = new Overview(() => wake());
const past = new ZonePast(() => wake());
const circuitList = new CircuitList();
const circuitView = new CircuitView(() => wake());
const place = new Place(
  { overview, circuitList, circuitView },
  () => forms,
  () => wake(),
);

function noteChange() {
  changeCount++;
  wake();
}

/**
 * @param {{needsToken: boolean}} access
 * @returns {string} It names the token's variable, and never holds the token.
 */
function exampleCommand({ needsToken }) {
  const header = needsToken ? '-H "Authorization: Bearer $BUILDINGCONTROL_TOKEN" ' : "";
  return `curl ${header}${urlOf("v1/zones")} --json '{"zone_id": "living"}'`;
}

async function findAccess() {
  const { may_change, needs_token } = await getJson("page/access");
  forms = may_change ? new ZoneForms(noteChange) : null;
  if (may_change) circuitView.allowChanges(noteChange);
  else byId("controls").remove();
  setText(byId("example"), exampleCommand({ needsToken: needs_token }));
  byId("token-hint").hidden = !needs_token;
}

/** @param {Record<string, number>} counts Of all zones, without a search. */
function showAttention(counts) {
  const { silentCircuits, otherZones } = countAttention(counts);
  const attention = silentCircuits + otherZones;
  document.title = attention > 0 ? `(${attention}) BuildingControl` : "BuildingControl";
  setText(byId("back"), attention > 0 ? `← All zones (${attentionText(attention)})` : "← All zones");
}

/**
 * @param {string} id
 * @returns {Promise<Zone>} A zone that has been deleted leaves the page.
 */
async function readZone(id) {
  try {
    return await getJson(zonePath(id));
  } catch (error) {
    if (isRefusal(error, HTTP_NOT_FOUND)) startZoneView(null);
    throw error;
  }
}

/** @param {string} id */
async function refreshZone(id) {
  const changesBefore = changeCount;
  const zone = await readZone(id);

  // An answer that comes after the person has gone on must not replace the forms that are in view.
  if (id !== place.zoneInViewAt(place.address)) return;

  showZoneNow(zone);
  if (changeCount === changesBefore) forms?.follow(zone);
  if (forms === null) showSettings(zone);
  past.clearUnlessOf(shown);
  place.show();

  await showZoneSteps(zone);
  past.clearUnlessOf(shown);
  await past.follow(zone);
}

/** @param {string} id */
async function refreshCircuit(id) {
  const latest = await circuitView.read(id);
  if (id !== place.circuitId) return;

  circuitView.showNow(latest);
  place.show();
  await circuitView.showPast(latest);
}

async function refreshHeader() {
  const { counts } = await listZones({ page_size: 1 });
  await circuitDirectory.follow(counts);
  showAttention(counts);
}

async function refreshOverviewPage() {
  const page = await overview.refresh();
  if (!overview.search.value) showAttention(page.counts);
  circuitList.show();
  place.show();
  if (overview.onlyZoneId) await refreshZone(overview.onlyZoneId);
}

async function refresh() {
  if (forms === undefined) await findAccess();

  const { address, circuitId } = place;
  if (address === "") return refreshOverviewPage();

  await refreshHeader();
  return circuitId ? refreshCircuit(circuitId) : refreshZone(address);
}

/** Ages have a timer of their own, since a poll may fail or hang. */
function showAges() {
  overview.showRows();
  circuitList.show();
  circuitView.showFacts();
  if (shown.zone) showFacts(shown.zone);
}

/**
 * @param {unknown} error
 * @returns {string}
 */
function errorText(error) {
  if (isRefusal(error, HTTP_UNAUTHORIZED)) {
    return "The server no longer takes this token. Reload the page, and give the token as the password.";
  }
  if (error instanceof Refusal) return `The server says: ${error.message}`;
  return "The connection to the server is lost. What is shown may be old. Trying again…";
}

/** @param {unknown} error */
function showError(error) {
  setText(byId("lost"), errorText(error));
  byId("lost").hidden = false;
  place.show();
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

byId("back").textContent = "← All zones";
setInterval(showAges, AGE_TICK_MILLISECONDS);
poll();
