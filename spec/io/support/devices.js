const { launchEmpty } = require('ti-anneal/testing');

const PLATFORMS = ['ios', 'android'];
const started = [];

afterEach(() => started.splice(0).forEach((app) => app.stop()));

/** Stops the app after the running test. */
function stopLater(app) {
  started.push(app);
  return app;
}

/** An empty headless phone, with the kit as that phone loads it. */
async function phone(platform, options) {
  const app = stopLater(await launchEmpty({ platform, ...options }));
  return { app, ...app.require('ti-anneal'), ...app.require('ti-anneal/io') };
}

/** Runs SQL as the app's own code would, and gives the rows. */
function execute(app, sql, name = '_alloy_') {
  const database = app.Ti.Database.open(name);
  const result = database.execute(sql);
  const rows = [];
  for (; result?.isValidRow(); result.next())
    rows.push(Array.from({ length: result.fieldCount }, (_, index) => result.field(index)));
  result?.close();
  database.close();
  return rows;
}

const plain = (value) => JSON.parse(JSON.stringify(value));

/** A record class with these attributes, stored by the endpoint. */
const storedBy = ({ attributes }, endpoint, specs) =>
  Object.assign(class Book extends attributes(specs) {}, { endpoint });

const fetchAll = async (Model, options) => (await new Model.Collection().fetch(options))[0];

/** From now on, the codes that the kit logs go into this list, and not to the console. */
function logCodes({ logger }) {
  const codes = [];
  logger.off().on('warn error', (code) => codes.push(code));
  return codes;
}

module.exports = { execute, fetchAll, logCodes, storedBy, phone, plain, PLATFORMS, stopLater };
