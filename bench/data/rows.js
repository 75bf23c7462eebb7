/** Rows as a server sends them. Years are distinct and out of order. */
function bookRows(count, firstId = 1) {
  return JSON.parse(
    JSON.stringify(
      Array.from({ length: count }, (_, index) => {
        const id = firstId + index;
        return {
          id,
          title: `Title ${id}`,
          author: `Author ${id % 97}`,
          year: (id * 7919) % 1000003,
          read: id % 2 === 0,
        };
      }),
    ),
  );
}

function orderRows(count, lineCount) {
  return Array.from({ length: count }, (_, order) => ({
    id: order + 1,
    note: `Order ${order}`,
    customer: { name: `Customer ${order}`, city: `City ${order % 7}` },
    lines: Array.from({ length: lineCount }, (_, line) => ({
      id: line + 1,
      text: `Line ${line}`,
      quantity: order + line,
    })),
  }));
}

module.exports = { bookRows, orderRows };
