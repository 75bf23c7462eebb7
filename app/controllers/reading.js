const { reportFailure } = require('notices');

const { book } = $.args;
let isInFront = true;

$.bind($.clock, book, {
  text: ({ secondsRead }) =>
    `${Math.floor(secondsRead / 60)}:${String(secondsRead % 60).padStart(2, '0')}`,
});
$.bind($.position, book, { text: 'position' });
$.bar.follow(book);

$.setInterval(() => isInFront && book.secondsRead++, 1000);
$.listenTo(Ti.Gesture, 'shake', onTurn);
$.listenTo(Ti.App, 'paused resumed', ({ type }) => {
  isInFront = type === 'resumed';
  if (!isInFront) onLeave();
});

const permission = new Promise((resolve) =>
  Ti.Geolocation.requestLocationPermissions(Ti.Geolocation.AUTHORIZATION_WHEN_IN_USE, resolve),
);
$.guard(permission).then(
  ({ success }) => success && $.listenTo(Ti.Geolocation, 'location', onMove),
);

function onMove({ coords }) {
  if (coords)
    $.place.text = `Reading at ${coords.latitude.toFixed(2)}, ${coords.longitude.toFixed(2)}`;
}

function onTurn() {
  book.turnPage();
}

function onLeave() {
  if (!book.isNew()) book.save().catch(reportFailure);
}
