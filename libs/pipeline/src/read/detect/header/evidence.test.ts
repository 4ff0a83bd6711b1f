import { describe, expect, it } from 'vitest';
import { read } from '../../../../../../test/support/reading.js';

const UNNAMED = 'column_1|column_2';

/** Each kind is a column: `n` numbers, `w` words, `d` dates, `-` blanks. */
function rowsOf(kinds: string, count: number, delimiter: string) {
  const cellOf = (kind, row, column) =>
    ({
      n: (((row * 37 + column * 11) % 53) / 4 + 0.1).toFixed(2),
      w: `item ${'abcdefg'[row % 7]}`,
      d: `2024-03-${10 + (row % 19)}`,
      '-': '',
    })[kind];
  return Array.from(
    { length: count },
    (_, row) => [...kinds].map((kind, column) => cellOf(kind, row, column)).join(delimiter) + '\n',
  ).join('');
}

// prettier-ignore
const CASES = [
  ['the last setting above words that are units', 'Length,900\nRate,1e6\nSource,CH2\nSecond,Volt', 'nn', 'Second|Volt'],
  ['settings in an unknown language', 'Pisteet,90\nJakso,2\nTulo,vasen\nAika,Volt', 'nn', 'Aika|Volt'],
  ['settings for two channels', 'Gain,1,2\nOffset,0,0\nCoupling,AC,DC\nTime,Left,Right', 'nnn', 'Time|Left|Right'],
  ['settings, names and units', 'Gain,1\nMode,fast\nload,strain\nkN,%', 'nn', 'load|strain'],
  ['settings above a spectrum', 'Live,60\nReal,61\nChannel,Counts', 'nn', 'Channel|Counts'],
  ['settings above no header', 'Points,90\nGain,2\nOperator,Ann', 'nn', UNNAMED],
  ['settings that begin with words, above no header', 'Device,Logger\nSerial,1234\nGain,2', 'nn', UNNAMED],
  ['keys with colons above no header', 'Lot:,77\nColour:,red', 'nn', UNNAMED],
  ['names that are also keys', 'Mode,Frequency', 'nn', 'Mode|Frequency'],
  ['names, units and a translation', 'day,temp,rain\n,°C,mm\nTag,Temperatur,Regen', 'dnn', 'day|temp|rain'],
  ['a station code among the units', 'at,code,ta,rh\n4711,Unit,Grad C,%\nDate,Site,Air,Damp', 'dwnn', 'at|code|ta|rh'],
  ['three header rows of two columns', 't,u\ns,V\nDauer,Spannung', 'nn', 't|u'],
  ['three levels of merged cells', ',North,,,,South,\n,Air,,Sea,,Air,\nday,lo,hi,lo,hi,lo,hi', 'dnnnnnn', 'day|North Air lo|North Air hi|North Sea lo|North Sea hi|South Air lo|South Air hi'],
  ['cells merged both ways', 'Name,Marks,,Fee\n,Oral,Written,', 'wnnn', 'Name|Marks Oral|Marks Written|Fee'],
  ['one merged cell at the end', 'Name,Marks,,\n,Oral,Written,Lab', 'wnnn', 'Name|Marks Oral|Marks Written|Marks Lab'],
  ['two groups above complete names', ',Fruit,,Drink,\nShop,Fig,Plum,Tea,Milk', 'wnnnn', 'Shop|Fruit Fig|Fruit Plum|Drink Tea|Drink Milk'],
  ['one group above complete names', ',Sales,,,\nShop,Q1,Q2,Q3,Note', 'wnnnw', 'Shop|Sales Q1|Sales Q2|Sales Q3|Note'],
  ['names that wrap', ',Air,,Wind\nday,temp,rain,speed', 'dnnn', 'day|Air temp|rain|Wind speed'],
  ['one name that wraps', ',,,Total\nday,food,rent,cost', 'dnnn', 'day|food|rent|Total cost'],
  ['a gap in the header', 'Name,Marks,,Fee\n,,,\n,Oral,Written,', 'wnnn', 'Name|Marks Oral|Marks Written|Fee'],
  ['a gap above repeated names', ',Air,,Sea,\n\nday,lo,hi,lo,hi', 'dnnnn', 'day|Air lo|Air hi|Sea lo|Sea hi'],
  ['a title and a page number, set apart', 'Report,,,Page one\n,,,\n,a,b,c', 'wnnn', 'column_1|a|b|c'],
  ['a centred word', ',,Inventory,,\nNo,Part,Maker,Price,Shelf', 'nwwnw', 'No|Part|Maker|Price|Shelf'],
  ['a centred title above numbers', ',,Sales report 2024,,\nShop,Q1,Q2,Q3,Q4', 'wnnnn', 'Shop|Q1|Q2|Q3|Q4'],
  ['two centred titles', ',Town of Ely,,\n,Payments in May,,\nDay,Payee,Sum,Why', 'dwnw', 'Day|Payee|Sum|Why'],
  ['a title and a setting beside a margin', ',Stock,,\n,Operator,Ann,\n,Part,Price,Weight', '-wnn', 'Part|Price|Weight'],
  ['years above a first row without values', 'From,Survey,\n\nLand,Code,2001,2002,2003,2004,2005\nAland,ALA,,,,,', 'ww-nnn-', 'Land|Code|2001|2002|2003|2004|2005'],
  ['years under merged cells', ',Sales,,Cost,\nShop,2022,2023,2022,2023', 'wnnnn', 'Shop|Sales 2022|Sales 2023|Cost 2022|Cost 2023'],
  ['years under one merged cell', 'Shop,Sales,,,Staff\n,2021,2022,2023,', 'wnnnn', 'Shop|Sales 2021|Sales 2022|Sales 2023|Staff'],
  ['depths under repeated labels', 'day,Oak,Oak,Ash,Ash\n,50,100,50,100', 'dnnnn', 'day|Oak 50|Oak 100|Ash 50|Ash 100'],
  ['dates in merged cells', ',2024-03-01,,2024-03-02,\nSite,lo,hi,lo,hi', 'wnnnn', 'Site|2024-03-01 lo|2024-03-01 hi|2024-03-02 lo|2024-03-02 hi'],
  ['numbers in merged cells', ',25,,37,\nday,mean,sd,mean,sd', 'nnnnn', 'day|25 mean|25 sd|37 mean|37 sd'],
  ['merged years under a title', 'Results,,,,\n,,,,\n,2022,,2023,\nShop,Fig,Tea,Fig,Tea\n,kg,kg,kg,kg', 'wnnnn', 'Shop|2022 Fig|2022 Tea|2023 Fig|2023 Tea'],
  ['the levels and the index of a data frame', 'Price,Close,Close,Open\nTicker,AB,CD,AB\nDate,,,', 'dnnn', 'Date|Close AB|Close CD|Open AB'],
  ['an index before a closing delimiter', ',a,a,b,\n,mean,sum,sum,\ngroup,,,,', 'wnnn-', 'group|a mean|a sum|b sum'],
  ['years between merged cells and units', ',Sales,,Cost,\nShop,2022,2023,2022,2023\n,kg,kg,kg,kg', 'wnnnn', 'Shop|Sales 2022|Sales 2023|Cost 2022|Cost 2023'],
  ['an index of words', ',a,a,b\n,mean,sum,sum\ngroup,,,', 'wnnn', 'group|a mean|a sum|b sum'],
  ['an index of two columns', ',,a,a,b\n,,mean,sum,sum\nsite,day,,,', 'wdnnn', 'site|day|a mean|a sum|b sum'],
  ['unevenly spaced sizes', 'sieve,0.1,0.2,0.5,1,2,5,8', 'wnnnnnnn', 'sieve|0.1|0.2|0.5|1|2|5|8'],
  ['a word between the settings and no header', 'TITLE,dye\nDATE,24/03/01\nXUNITS,nm\nFIRSTX,400\nXYDATA', 'nn', UNNAMED],
  ['sections above no header', '[Header]\nInstrument,UV\nSlit,1\n[Data]', 'nn', UNNAMED],
  ['a title and other attributes of one series', 'Title,Prices\nCode,D7\nPreUnit,\nUnit,%\nRelease,17-01-2024\nNext release,14-02-2024\nNotes,', 'dn', 'column_1|Prices'],
  ['a title and a unit in the corners', 'Yields,,,,,(Unit: %)\nDay,1Y,2Y,3Y,5Y,10Y', 'dnnnnn', 'Day|1Y|2Y|3Y|5Y|10Y'],
  ['one distinct row among repeated ones', ',Box 7,Box 7,Box 7\n,Type K,Type K,Type K\n,feed,return,tank\n,Analog,Analog,Analog\nDD.MM.YYYY,[K],[K],[K]', 'dnnn', 'column_1|feed|return|tank'],
  ['a base period under the names', 'Goods,North,South,West\n,2015=100,,', 'wnnn', 'Goods|North|South|West'],
  ['attributes under the names', 'Day,Yield,Flag\nScale,One,\nUpdated,2024-03-01 12:00,', 'dnw', 'Day|Yield|Flag'],
  ['a name for the first column only', 'Prices\nChange in a month\nMonth,', 'dn', 'Month|column_2'],
  ['a date under a label', 'Population,\n,As of\n,31.12.2020', 'wn', 'column_1|31.12.2020'],
  ['a period among padded settings', 'Period:,2025-03-09,to,2025-03-15,,,,\nDay,a,b,c,d,e,f,g', 'dnnnnnnn', 'Day|a|b|c|d|e|f|g'],
  ['a long list of settings above no header', 'TITLE,\nTYPE,\nORIGIN,Lab\nOWNER,\nDATE,24/03/01\nXUNITS,NANOMETERS\nFIRSTX,400\nNPOINTS,40\nXYDATA', 'nn', UNNAMED],
  ['amounts of money as names', 'day,1USD,1EUR,100JPY', 'dnnn', 'day|1USD|1EUR|100JPY'],
  ['settings under each name', 'Time,11B,24Mg,27Al\n,dwell=0.05,dwell=0.04,dwell=0.07', 'nnnn', 'Time|11B|24Mg|27Al'],
  ['names with a delimiter of their own', 'Sweep 4\n"  Freq (Hz)   Bias   Phase"', 'nnn', 'Freq (Hz)|Bias|Phase'],
  ['a mark before each name', '#Wave,,#Counts', 'nn', 'Wave|Counts'],
  ['hours as names above a key', 'nm,12.0,13.0,14.0,15.0,16.0,17.0\nangle =,1.8,13.2,28.2,43.2,58.1,73.0', 'nnnnnnn', 'nm|12.0|13.0|14.0|15.0|16.0|17.0'],
  ['a dated setting above words that are units', 'Sweep 2\nBegun at:,2024-05-06 07:08:09\nV,mA', 'nn', 'V|mA'],
  ['two groups of labelled rows', 'Title,Oats,Rye,Malt\nDescription,Oats sold,Rye sold,Malt sold\nStep,Day,Day,Day\nKind,Spot,Spot,Spot\nUnits,t,t,t\n\nSource,Mill,Mill,Mill\nIssued,2024-04-01,2024-04-01,2024-04-01\nSeries ID,QO,QR,QM', 'dnnn', 'column_1|Oats|Rye|Malt'],
  ['one name beside row names', 'weight', 'wn', 'column_1|weight'],
  ['two names more than cells', 'day,low,high,wind,note', 'dnn', 'day|low|high|wind|note'],
];

describe.each([
  [',', 6],
  [';', 40],
  ['\t', 500],
])('with the delimiter %j and %i rows', (delimiter, count) => {
  it.each(CASES)('reads %s', async (about, top, kinds, names) => {
    const text = `${top.replaceAll(',', delimiter)}\n${rowsOf(kinds, count, delimiter)}`;
    const found = await read(text);
    const rows = count + (about.includes('a first row') ? 1 : 0);
    expect([found.names.join('|'), found.table.rows]).toEqual([names, rows]);
    expect(found.warnings).not.toContain('invalid-cells');
  });
});

it.each([
  ['Points,90\nGain,2\nOperator,Ann', true],
  ['Pisteet,90\nJakso,2\nTulo,vasen', true],
  ['Points,90\nGain,2\nTime,Level', false],
  ['Points,90\nGain,2\n\nload,strain', false],
  ['Lot:,77\nColour:,red', false],
])('under %j, a warning about the header is %s', async (top, warns) => {
  const { warnings } = await read(`${top}\n${rowsOf('nn', 20, ',')}`);
  expect(warnings.includes('ambiguous-header')).toBe(warns);
});

it('finds evenly spaced years above values that look like years', async () => {
  const rows = [
    'A,1850,2101,1990,1875,2040',
    'B,2130,1811,1902,2044,1990',
    'C,1999,2150,1840,2010,1933',
  ];
  const found = await read(`Land,1990,1995,2000,2005,2010\n${rows.join('\n')}\n`);
  expect([found.names.join(), found.table.rows]).toEqual(['Land,1990,1995,2000,2005,2010', 3]);
});

it.each([
  [
    'ordered like the others',
    '',
    (row) => `s${row},${[1, 2, 4, 7, 8, 11, 15].map((n) => n + row)}`,
  ],
  [
    'that repeats as others do',
    'id,a,a,b,b\n',
    (row) => `s${row},${row % 2 ? '2,1,1,1' : '1,2,1,2'}`,
  ],
  [
    'that heads rows as others do',
    ',a,a\n,lo,hi\n',
    (row) => (row % 5 ? `s${row},1.5,${row}` : `Zone ${'ABCD'[row / 5]},,`),
  ],
])('keeps a first row %s', async (_, top, rowOf) => {
  const rows = Array.from({ length: 20 }, (_, row) => `${rowOf(row)}\n`);
  expect((await read(top + rows.join(''))).table.rows).toBe(20);
});

it('skips the line that says that the table is continued', async () => {
  const page = `item,low,high\n${rowsOf('wnn', 20, ',')}`;
  const { table } = await read(`Prices\n${page}\nTable 3 (continued)\n${page}`);
  expect([table.rows, table.repairedRows]).toEqual([40, 0]);
});

it('keeps the rows between such a word and a repeated header', async () => {
  const page = `room,low,high\n${rowsOf('wnn', 20, ',')}`;
  expect((await read(`${page}Suite,,\nLoft,1.5,2.5\n${page}`)).table.rows).toBe(42);
});

it('keeps a header above rows that are labelled with words', async () => {
  const found = await read(`age,people\nunknown,5\n${rowsOf('nn', 20, ',')}`);
  expect([found.names, found.table.rows]).toEqual([['age', 'people'], 21]);
});

it.each([
  ['site   depth   temp   n\n       m       °C\n', [null, 'm', '°C', null]],
  ['site   depth   temp   n\n       m              kg\n', [null, 'm', null, 'kg']],
  ['site   depth   temp   n\n               [K]\n', [null, null, 'K', null]],
])('places the units of aligned text under their names: %j', async (top, units) => {
  const found = await read(top + 'Ely    12.5    7.25   4\nRye    13.5    8.25   5\n'.repeat(90));
  expect(found).toMatchObject({ units, table: { rows: 180, rejectedRows: 0 } });
});

it.each([
  ['load free stamp', (at) => `${at % 3} 7${at}`, 'load|free|column_3|stamp'],
  ['load day clock', (at) => `${at} 7${at}`, 'column_1|load|day|clock'],
])('gives the names %j to cells that end in a date and a time', async (names, start, found) => {
  const rows = Array.from({ length: 20 }, (_, at) => `${start(at)} 2024-05-06 07:${10 + at}:00\n`);
  expect((await read(`${names}\n${rows.join('')}`)).names.join('|')).toBe(found);
});
