// Stored rows are removed only on evidence that the list is whole.
const { boardPhone, HOST } = require('./support/board-phone');

const data = [{ id: 1, title: 'a' }];
const body = (rest) => ({ json: { data, ...rest } });
const header = (name, value) => ({ json: data, headers: { [name]: value } });

/** Gives what one reply leaves in the table, and what it logs. */
async function outcomeOf(phone, reply, options) {
  phone.server.intercept = () => undefined;
  await phone.run(phone.tasks.fetch({ complete: true }));
  phone.server.intercept = () => reply;
  await phone.run(phone.tasks.fetch(options));
  return phone.storedTitles.join('');
}

async function parsingBoard(options) {
  const phone = await boardPhone(options);
  phone.tasks.parse = (json) => json.data?.items ?? json.data ?? json;
  return phone;
}

it.each([
  [
    'is the whole list removes the other rows',
    'a',
    [
      { json: data },
      body({}),
      body({ success: true, status: 'ok', errors: [], count: 1 }),
      body({ total: 1, limit: 10, skip: 0 }),
      body({ count: 1, next: null, previous: null }),
      body({ pageInfo: { hasNextPage: false, endCursor: 'x' } }),
      body({ meta: { current_page: 1, last_page: 1, per_page: 15 } }),
      header('X-Total-Count', '1'),
      header('X-RateLimit-Limit', '60'),
      header('Content-Range', '0-0/1'),
    ],
  ],
  [
    'says that there is more removes none, in silence',
    'abc',
    [
      body({ pageInfo: { hasNextPage: true } }),
      body({ pageInfo: { hasNextPage: false, hasPreviousPage: true } }),
      body({ nextPageToken: 'x' }),
      body({ '@odata.nextLink': '/2' }),
      body({ _links: { next: { href: '/2' } } }),
      body({ meta: { pagination: { total_pages: 3 } } }),
      body({ total: 1, skip: 20 }),
      body({ total: 1, has_more: true }),
      body({ errors: [{ message: 'A shard failed' }] }),
      { json: { success: false, data: [] } },
      { json: { data: { items: data, totalElements: 3 } } },
      { json: data, status: 202 },
      header('X-WP-TotalPages', '3'),
      header('X-Next-Page', '2'),
    ],
  ],
])('a reply that %s', async (_, titles, replies) => {
  const phone = await parsingBoard();
  for (const reply of replies)
    expect([reply, await outcomeOf(phone, reply)]).toEqual([reply, titles]);
  expect(phone.logged).not.toContain('list-not-understood');
});

it('a reply that is not understood removes none, and the app is told once', async () => {
  const phone = await parsingBoard();
  const replies = [
    body({ weiter: '/2' }),
    body({ bookmark: 'g1AAAA', count: 1 }),
    body({ LastEvaluatedKey: { id: 1 } }),
    body({ links: [{ rel: 'next' }] }),
    body({ page: 1, per_page: 1 }),
    body({ total: 'many' }),
    header('X-Continuation', 'abc'),
    header('Content-Range', '0-0/*'),
  ];
  for (const reply of replies)
    expect([reply, await outcomeOf(phone, reply)]).toEqual([reply, 'abc']);
  expect(phone.logged).toEqual(['list-not-understood']);
  expect(phone.app.logs[0].message).toMatch(/weiter.*complete: true/);
  expect(await outcomeOf(phone, replies[0], { complete: true })).toBe('a');
});

it.each([
  ["restIO's params", { rest: { params: { per_page: 1 } } }, { json: data }],
  ['its URL', { url: `${HOST}/tasks?limit=1` }, { json: data }],
  ['a Range header', {}, { json: data }, { headers: { Range: 'items=0-0' } }],
  [
    'a body that sync unwraps',
    {
      rest: {
        sync: (request, send) =>
          send(request).then((reply) =>
            Object.assign(reply, { body: reply.body.data ?? reply.body }),
          ),
      },
    },
    body({ next: 2 }),
  ],
])('paging is also seen in %s', async (_, tasks, reply, options = {}) => {
  expect(await outcomeOf(await boardPhone({ tasks }), reply, options)).toBe('abc');
});

it("a record's row stays when its 404 is an HTML page", async () => {
  const phone = await boardPhone();
  phone.server.intercept = () => ({ status: 404, body: '<html>No such tunnel</html>' });
  await expect(phone.run(phone.tasks.get(1).fetch())).rejects.toMatchObject({ status: 404 });
  expect(phone.storedTitles).toEqual([...'abc']);
});
