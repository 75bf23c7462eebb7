const {
  Collection,
  define,
  Messenger,
  mixinRules,
  mixins,
  predefine,
  Record,
  type,
} = require('ti-anneal');

describe('define', () => {
  it('returns the class, and may be repeated', () => {
    class Book extends Record {
      static attributes = { title: 'untitled' };
    }
    expect(define(define(Book))).toBe(Book);
    expect(new Book().title).toBe('untitled');
  });

  it('happens on first use, for bases too, whichever is used first', () => {
    class Base extends Record {
      static attributes = { a: 1 };
    }
    class Middle extends Base {
      static attributes = { b: 2 };
    }
    class Leaf extends Middle {}
    expect(
      [new Leaf(), new Base(), new Middle.Collection([{}]).at(0)].map((each) => each.toJSON()),
    ).toEqual([{ a: 1, b: 2 }, { a: 1 }, { a: 1, b: 2 }]);
  });

  it('refuses what is not a class', () => {
    expect(() => define({})).toThrow('define needs a class');
  });
});

describe('predefine and Class.define', () => {
  it('make recursive types', () => {
    class Folder extends Record {}
    predefine(Folder);
    Folder.define({
      attributes: { name: '', children: Folder.Collection, link: type(Folder).value(null) },
    });
    const root = new Folder({
      children: [{ children: [{ name: 'leaf' }] }],
      link: { name: 'linked' },
    });
    expect(root.children.at(0).children.at(0)).toBeInstanceOf(Folder);
    expect(root.children.at(0).children.at(0).name).toBe('leaf');
    expect(root.link.name).toBe('linked');
    expect(root.link.link).toBe(null);
  });

  it('make types that refer to each other', () => {
    class Team extends Record {}
    class Player extends Record {
      static attributes = { formerTeams: Team.Collection };
    }
    predefine(Team).define({ attributes: { players: Player.Collection } });
    const team = new Team({ players: [{ formerTeams: [{ players: [{ id: 7 }] }] }] });
    expect(team.players.at(0).formerTeams.at(0).players.get(7)).toBeInstanceOf(Player);
  });

  it('add methods, getters and statics, to any class', () => {
    const Plain = predefine(class {}).define(
      {
        one: () => 1,
        get two() {
          return this.one() + 1;
        },
      },
      { three: 3 },
    );
    expect(new Plain().two).toBe(2);
    expect(Plain.three).toBe(3);
    expect(Object.keys(Plain.prototype)).toEqual([]);
  });

  it('know which members of records and collections are static', () => {
    const Row = class extends Record {}.define({ idAttribute: 'key', attributes: { key: '' } });
    const Rows = class extends Collection {}.define({ model: Row, comparator: 'key' });
    expect(new Rows([{ key: 'b' }, { key: 'a' }]).pluck('id')).toEqual(['a', 'b']);
  });
});

describe('mixins', () => {
  it('adds the members of objects: the class wins, then the earlier mixin, then the base', () => {
    class Base {
      a() {
        return 'base';
      }
      b() {
        return 'base';
      }
      d() {
        return 'base';
      }
    }
    class Target extends Base {
      a() {
        return 'own';
      }
    }
    expect(
      mixins(
        { a: () => 'first', b: () => 'first' },
        { b: () => 'second', c: () => 'second' },
      )(Target),
    ).toBe(Target);
    expect(['a', 'b', 'c', 'd'].map((name) => new Target()[name]())).toEqual([
      'own',
      'first',
      'second',
      'base',
    ]);
    expect(new Base().c).toBeUndefined();
  });

  it('adds the methods, getters and inherited members of a class, and the statics that the target lacks', () => {
    class Named {
      static inherited = 'mixin';
      get name() {
        return this.value;
      }
    }
    class Loud extends Named {
      static kept = 'mixin';
      shout() {
        return `${this.name}!`;
      }
    }
    class Target {
      static kept = 'own';
      value = 'hey';
    }
    mixins(Loud)(Target);
    expect(new Target().shout()).toBe('hey!');
    expect(Target.kept).toBe('own');
    expect(Target.inherited).toBe('mixin');
    expect(Target.name).toBe('Target');
    expect(new Target().constructor).toBe(Target);
  });

  it('brings the attributes of a record class', () => {
    class Stamped extends Record {
      static attributes = { version: 1, title: 'mixin' };
      bump() {
        this.version++;
      }
    }
    class Book extends Record {
      static attributes = { title: 'own' };
    }
    const book = new (mixins(define(Stamped))(Book))();
    book.bump();
    expect(book.toJSON()).toEqual({ version: 2, title: 'own' });
  });

  it('names a missing mixin, which is usually an import cycle', () => {
    expect(() => mixins({}, undefined)).toThrow('argument 2 is undefined');
  });

  it('treats a __proto__ key as a member', () => {
    class Target {}
    mixins(JSON.parse('{ "__proto__": { "polluted": true }, "constructor": 1 }'))(Target);
    expect(new Target().polluted).toEqual(undefined);
    expect({}.polluted).toEqual(undefined);
    expect(new Target().constructor).toEqual(Target);
  });
});

describe('mixinRules', () => {
  let calls;
  const method = (label, result) =>
    function (...args) {
      calls.push(`${label}(${args})${this.mark}`);
      return result;
    };

  function combine(rule, own, other, order) {
    class Target {
      mark = '.';
    }
    Target.prototype.member = own;
    const steps = [mixinRules({ member: rule }), mixins({ member: other })];
    for (const step of order === 'rules first' ? steps : steps.reverse()) step(Target);
    return new (define(Target))();
  }

  beforeEach(() => {
    calls = [];
  });

  describe.each(['rules first', 'mixins first'])('with the %s', (order) => {
    it('merge fills the gaps of an object', () => {
      const other = { b: 2, c: 2 };
      expect(combine('merge', { a: 1, b: 1 }, other, order).member).toEqual({ a: 1, b: 1, c: 2 });
      expect(other).toEqual({ b: 2, c: 2 });
    });

    it.each([
      ['pipe', 'o', 'm', 'o', ['mixin(1).', 'own(m).']],
      ['classFirst', 'o', 'm', undefined, ['own(1).', 'mixin(1).']],
      ['classLast', 'o', 'm', undefined, ['mixin(1).', 'own(1).']],
      ['defaults', { a: 1, b: 1 }, { b: 2, c: 2 }, { a: 1, b: 1, c: 2 }, ['own(1).', 'mixin(1).']],
      ['every', true, false, false, ['own(1).', 'mixin(1).']],
      ['every', false, true, false, ['own(1).']],
      ['some', false, true, true, ['own(1).', 'mixin(1).']],
      ['some', true, false, true, ['own(1).']],
    ])('%s combines methods that return %j and %j', (rule, own, other, result, order_) => {
      expect(
        combine(mixinRules[rule], method('own', own), method('mixin', other), order).member(1),
      ).toEqual(result);
      expect(calls).toEqual(order_);
    });
  });

  it("are inherited, and join a subclass's member with its mixins' and its base's, each once", () => {
    const shared = { start: method('shared') };
    class Base extends Messenger {
      mark = '';
    }
    Base.prototype.start = method('base');
    mixinRules({ start: 'classLast' })(mixins(shared)(Base));
    class Middle extends Base {}
    class Leaf extends Middle {}
    Leaf.prototype.start = method('leaf');
    mixins(shared, { start: method('extra') })(Leaf);
    new (define(define(Leaf)))().start();
    new Middle().start();
    expect(calls).toEqual(['shared()', 'base()', 'extra()', 'leaf()', 'shared()', 'base()']);
  });

  it('apply on first use to a subclass that was never defined', () => {
    class Base extends Messenger {
      initialize() {
        calls.push('base');
      }
    }
    mixinRules({ initialize: 'classFirst' })(Base);
    new (class extends Base {
      initialize() {
        calls.push('subclass');
      }
    })();
    expect(calls).toEqual(['subclass', 'base']);
  });

  it('may be a function of both members', () => {
    expect(combine((own, other) => own + other, 1, 2).member).toBe(3);
  });

  it('refuses an unknown rule, and lists the known ones', () => {
    expect(() => mixinRules({ start: 'both' })(class {})).toThrow(
      /"start" has the unknown rule "both".*classFirst/,
    );
  });
});
