const LISTS = `
  <ListView><ListSection id="section" dataCollection="book"><ListItem title="{title}"/></ListSection></ListView>
  <TableView id="table" dataCollection="book"><Require src="row"/></TableView>
  <ScrollableView id="pager" dataCollection="book"><Label text="{title}"/></ScrollableView>
  <Picker><PickerColumn id="column" dataCollection="book"><PickerRow title="{title}"/></PickerColumn></Picker>
  <View id="box" dataCollection="book"><Label text="{title}"/></View>`;

const modelOf = (name) =>
  `exports.definition = require('ti-anneal/alloy').definition(require('/records').${name});`;

module.exports = {
  'app/alloy.js': `
    if (!Ti.App.Properties.getBool('skipsInstall')) require('ti-anneal/alloy').install();
    Alloy.Globals.rows = [];`,
  'app/lib/records.js': `
    const { attributes, Collection } = require('ti-anneal');
    const { sqliteIO } = require('ti-anneal/io');
    const Author = attributes({ name: '' });
    class Book extends attributes({ title: '', year: 0, author: Author }) {}
    Book.endpoint = sqliteIO('books');
    class Setting extends attributes({ config: { adapter: { type: 'none' } }, label: '' }) {
      transform() { return { label: this.label.toUpperCase() }; }
    }
    class Settings extends Collection {}
    Settings.model = Setting;
    Settings.comparator = 'label';
    module.exports = { Book, Setting, Settings };`,
  'app/models/book.js': modelOf('Book'),
  'app/models/setting.js': modelOf('Settings'),
  'app/migrations/20240101000000_setting.js':
    'migration.up = () => {};\nmigration.down = () => {};\n',
  'app/models/stock.js':
    "exports.definition = { config: { columns: { title: 'text' }, adapter: { type: 'sql', collection_name: 'stock' } } };",

  'app/views/lists.xml': `<Alloy><Collection src="book"/><Window>${LISTS}</Window></Alloy>`,
  'app/views/row.xml': '<Alloy><TableViewRow title="{title}" onClick="onClick"/></Alloy>',
  'app/controllers/row.js':
    "Alloy.Globals.rows.push(new WeakRef($));\nfunction onClick() { $model.title += '!'; }\n",

  'app/views/options.xml': `<Alloy>
    <Collection id="books" src="book" instance="true" onAdd="onAdd"/>
    <Collection src="setting"/>
    <Window>
      <View id="recent" dataCollection="$.books" dataFilter="filterRecent" dataTransform="transformBook" dataFunction="redraw">
        <Label text="{caption}"/>
      </View>
      <View id="settings" dataCollection="setting"><Label text="{label}"/></View>
    </Window>
  </Alloy>`,
  'app/controllers/options.js': `
    $.since = 2;
    $.added = [];
    $.redraw = redraw;
    function filterRecent(books) { return books.filter((book) => book.year >= $.since); }
    function transformBook(book) { return { caption: book.title + ' of ' + book.get('year') }; }
    function onAdd(book) { $.added.push(book.title); }`,

  'app/views/detail.xml': `<Alloy>
    <Model src="book"/>
    <Model id="draft" src="book" instance="true"/>
    <Window><Label id="heading" text="{book.title} by {book.author.name}"/><Label id="copy" text="{$.draft.title}"/></Window>
  </Alloy>`,

  'app/views/host.xml':
    '<Alloy><Window><Widget id="shelf" src="com.example.shelf"/></Window></Alloy>',
  'app/widgets/com.example.shelf/widget.json': JSON.stringify({
    id: 'com.example.shelf',
    version: '1.0',
    platforms: 'android,ios',
  }),
  'app/widgets/com.example.shelf/models/volume.js': modelOf('Book'),
  'app/widgets/com.example.shelf/views/widget.xml': `<Alloy>
    <Collection src="volume"/>
    <Model id="featured" src="volume" instance="true"/>
    <View><Label text="{$.featured.title}"/><TableView dataCollection="volume"><Widget src="com.example.shelf" name="row"/></TableView></View>
  </Alloy>`,
  'app/widgets/com.example.shelf/controllers/widget.js': '$.volumes = Widget.Collections.volume;\n',
  'app/widgets/com.example.shelf/views/row.xml': '<Alloy><TableViewRow title="{title}"/></Alloy>',
  'app/widgets/com.example.shelf/controllers/row.js': 'Alloy.Globals.rows.push(new WeakRef($));\n',
};
