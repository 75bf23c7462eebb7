const { Collection } = require('ti-anneal');
const backbones = require('../events/backbones');
const { Book, captureLogs } = require('./support');

const logs = captureLogs();

it.each(backbones)('a model of Backbone %s is copied as its attributes', (_version, Backbone) => {
  const model = new Backbone.Model({ id: 1, title: 'Emma', keywords: ['novel'] });
  const open = new Collection([model]);
  model.get('keywords').push('later');
  model.unset('keywords');
  expect(open.toJSON()).toEqual([{ id: 1, title: 'Emma', keywords: ['novel'] }]);
  expect(new Book(model).title).toBe('Emma');
  expect(new Book().set(model).id).toBe(1);
  expect(logs).toEqual([]);
});
