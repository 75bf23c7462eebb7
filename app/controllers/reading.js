// A reading session. It uses a timer and three of Titanium's app-wide event sources, each of which
// would keep the screen in memory for ever. Started through `$`, they all end when it closes.
const { reportFailure } = require('notices');

const { book } = $.args;
let isInFront = true;

$.bind($.clock, book, { text: clockText });
$.bind($.position, book, { text: 'position' });
$.bar.follow(book);

$.setInterval(countSecond, 1000);
$.listenTo(Ti.Gesture, 'shake', onTurn);
$.listenTo(Ti.App, 'paused', onPause);
$.listenTo(Ti.App, 'resumed', onResume);

// The user may answer after the screen has closed. With `$.guard`, nothing happens then.
$.guard(askForLocation()).then(followLocation);

function clockText({ secondsRead }) {
  const minutes = Math.floor(secondsRead / 60);
  const seconds = String(secondsRead % 60).padStart(2, '0');
  return `${minutes}:${seconds}`;
}

function countSecond() {
  if (isInFront) book.secondsRead += 1;
}

function askForLocation() {
  return new Promise((resolve) => {
    Ti.Geolocation.requestLocationPermissions(Ti.Geolocation.AUTHORIZATION_WHEN_IN_USE, resolve);
  });
}

function followLocation(permission) {
  if (permission.success) $.listenTo(Ti.Geolocation, 'location', onMove);
}

function onMove({ coords }) {
  // An event that reports an error has no coordinates.
  if (!coords) return;
  $.place.text = `Reading at ${coords.latitude.toFixed(2)}, ${coords.longitude.toFixed(2)}`;
}

function onTurn() {
  book.turnPage();
}

// The system may end an app that is in the background, so the progress is saved first.
function onPause() {
  isInFront = false;
  onLeave();
}

function onResume() {
  isInFront = true;
}

function onLeave() {
  // The probe opens this screen with a book that is not in the library.
  if (book.isNew()) return;
  book.save().catch(reportFailure);
}
