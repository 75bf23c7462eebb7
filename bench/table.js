/** Prints a Markdown table whose columns also line up in a terminal. */
function printTable(title, header, rows) {
  const widths = header.map((_, column) =>
    Math.max(4, ...[header, ...rows].map((row) => String(row[column]).length)),
  );
  const line = (row) =>
    `| ${row.map((cell, column) => String(cell)[column ? 'padStart' : 'padEnd'](widths[column])).join(' | ')} |`;
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column ? ':' : '-'));
  console.log([title, '', ...[header, rule, ...rows].map(line), ''].join('\n'));
}

module.exports = { printTable };
