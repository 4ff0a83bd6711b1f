import { describe, expect, it } from 'vitest';
import { read } from '../../../../../../test/support/reading.js';

describe('headers', () => {
  it.each([
    ['no header', '1,2.5,a\n2,3.5,b\n3,4.5,c\n', ['column_1', 'column_2', 'column_3'], 3],
    [
      'no header under a title',
      'Run 7\n1,2.5,a\n2,3.5,b\n3,4.5,c\n',
      ['column_1', 'column_2', 'column_3'],
      3,
    ],
    [
      'no header under comments',
      '# run 7\n# at 10 Hz\n1 2.5\n2 3.5\n',
      ['column_1', 'column_2'],
      2,
    ],
    [
      'no header, and a gap in the first row',
      '1,,\n2,2,3\n3,4,5\n4,6,7\n',
      ['column_1', 'column_2', 'column_3'],
      4,
    ],
    [
      'no header, and years as values',
      'Oslo,2019\nRome,2020\nBern,2018\n',
      ['column_1', 'column_2'],
      3,
    ],
    [
      'no header, in counting numbers',
      '1,2,3\n4,5,6\n7,8,9\n',
      ['column_1', 'column_2', 'column_3'],
      3,
    ],
    ['no header above one row', '1,2,3\n', ['column_1', 'column_2', 'column_3'], 1],
    [
      'no header above addresses',
      'a@x.org,red\nb@y.org,blue\nc@z.org,red\n',
      ['column_1', 'column_2'],
      3,
    ],
    ['no header above the same words', 'up,ok\nup,ok\nup,ok\nup,ok\n', ['column_1', 'column_2'], 4],
    [
      'labels that divide the row into groups of mixed kinds',
      'Parcel,,Load,\nid,depot,weight,full\n1,HFD,2.5,yes\n2,BOS,3.5,no\n3,NYC,1.5,no\n',
      ['Parcel id', 'Parcel depot', 'Load weight', 'Load full'],
      3,
    ],
    [
      'a repeated label above a name that is also a unit',
      'site,Pump,Pump\n,in,out\nA,1.5,2\nA,3.5,4\nB,4.5,6\n',
      ['site', 'Pump in', 'Pump out'],
      3,
    ],
    ['words above words', 'name,city\nAnn,Rome\nBo,Oslo\n', ['name', 'city'], 2],
    [
      'words above words, under a title',
      'Guests\nname,city\nAnn,Rome\nBo,Oslo\n',
      ['name', 'city'],
      2,
    ],
    ['a year as a name', 'land,2020\nChile,15\nPeru,7\n', ['land', '2020'], 2],
    ['only years as names', '2019,2020,2021\n5,3,8\n1,9,2\n', ['2019', '2020', '2021'], 2],
    [
      'wavelengths as names',
      'sample,400,410,420\nA,0.5,0.2,0.7\nB,0.1,0.9,0.3\n',
      ['sample', '400', '410', '420'],
      2,
    ],
    [
      'dates as names',
      'land,1/22/20,1/23/20\nChile,1,2\nPeru,3,4\n',
      ['land', '1/22/20', '1/23/20'],
      2,
    ],
    [
      'numbered columns and an index',
      ',0,1,2\n0,0.5,0.2,0.7\n1,0.1,0.9,0.3\n',
      ['column_1', '0', '1', '2'],
      2,
    ],
    [
      'a number beside an empty corner',
      `,254.0\n${'0.5,1.5\n'.repeat(8)}`,
      ['column_1', '254.0'],
      8,
    ],
    ['one name repeated', 'x,x,x\nrun a,1,0,1\nrun b,0,0,1\n', ['column_1', 'x', 'x_2', 'x_3'], 2],
    ['codes that look like formats', 'from,to\nA1,E2\nA2,F3\nB1,C4\n', ['from', 'to'], 3],
    ['a mark before the names', '~Run 7\n~t,u\n0,1.5\n1,2.5\n', ['t', 'u'], 2],
    ['a name that begins with a sign', '% load,t\n0,1.5\n1,2.5\n', ['% load', 't'], 2],
    ['an unnamed index', ',a,b\n0,1.5,2\n1,2.5,3\n', ['column_1', 'a', 'b'], 2],
    ['one name too few', 'a,b\nx,1.5,2\ny,2.5,3\n', ['column_1', 'a', 'b'], 2],
    ['# as a name', '#,name,size\n1,a,5\n2,b,6\n', ['#', 'name', 'size'], 2],
    ['a line break in a name', 'id,"depth\n(m)"\n1,2\n3,4\n', ['id', 'depth (m)'], 2],
    ['repeated names', 'x,x,x_2,\n1,2,3,4\n', ['x', 'x_3', 'x_2', 'column_4'], 1],
    [
      'stacked names',
      'Air,Sea,Wind\ntemp,level,speed\n1,2,3\n4,5,6\n',
      ['Air temp', 'Sea level', 'Wind speed'],
      2,
    ],
    [
      'merged cells above',
      ',Air,,Sea,\nday,min,max,min,max\n1,2,3,4,5\n2,6,9,7,8\n',
      ['day', 'Air min', 'Air max', 'Sea min', 'Sea max'],
      2,
    ],
    [
      'years above',
      ',2019,,2020,\nland,men,women,men,women\nA,2,3,4,5\nB,6,9,7,8\n',
      ['land', '2019 men', '2019 women', '2020 men', '2020 women'],
      2,
    ],
    [
      'settings above two columns',
      'Device,Logger\nSerial,1234\nOperator,Ann\ntime,value\n0,1.5\n1,2.5\n2,3.5\n',
      ['time', 'value'],
      3,
    ],
    [
      'settings above two like columns',
      'Device,Logger\nSerial,1234\n\nname,value\na,1\nb,2\nc,3\nd,4\n',
      ['name', 'value'],
      4,
    ],
    [
      'settings for each channel',
      `Model,X\nUnits,V,V\nOffset,0,0\nScale,1,2\nLabel,,\nTIME,CH1,CH2\n${'0.5,1.5,2.5\n'.repeat(12)}`,
      ['TIME', 'CH1', 'CH2'],
      12,
    ],
    [
      'numbered channels above units',
      'x-axis,1,2\nsecond,Volt,Volt\n0.1,0.5,0.7\n0.2,0.4,0.9\n',
      ['x-axis', '1', '2'],
      2,
    ],
    [
      'no header under directives',
      '@ title "Energy"\n@TYPE xy\n0.5 1.5\n1.5 2.5\n2.5 3.5\n',
      ['column_1', 'column_2'],
      3,
    ],
    [
      'no header under a title, between spaces',
      'Second cooling run\n0.5 1.5\n1.5 2.5\n2.5 3.5\n',
      ['column_1', 'column_2'],
      3,
    ],
    [
      'names with units between spaces',
      '# Time (s) Level [mV]\n0.5 1.5\n1.5 2.5\n2.5 3.5\n',
      ['Time (s)', 'Level [mV]'],
      3,
    ],
    ['a first row without values', 'k,a,b\nx,,\ny,NA,NA\nz,1,2\nw,3,4\n', ['k', 'a', 'b'], 4],
    ['a word in the first row', 'k,a\n1,error\n2,5\n3,6\n4,7\n5,8\n', ['k', 'a'], 5],
    [
      'a word in the only values of the first row',
      'k,a\nv,error\nw,5\nx,6\ny,7\nz,8\n',
      ['k', 'a'],
      5,
    ],
    ['a short first row', 'a,b,c\n1,2\n3,4,5\n6,7,8\n9,1,2\n', ['a', 'b', 'c'], 4],
    ['rows that all lack the last cell', 'a,b,note\n1,2\n3,4\n5,6\n', ['a', 'b', 'note'], 3],
    [
      'words with a few numbers',
      `name,code\n${'Ann,ab\nBo,cd\n'.repeat(20)}Cy,7\n${'Di,ef\n'.repeat(5)}`,
      ['name', 'code'],
      46,
    ],
    [
      'a column that fills late',
      `name,score\n${'Ann,\nBo,\n'.repeat(20)}Cy,7\nDi,8\n`,
      ['name', 'score'],
      42,
    ],
    [
      'words that give way to numbers',
      `name,size\n${'Ann,big\nBo,small\nCy,tiny\n'.repeat(4)}Di,7\nEd,8\nFay,9\n`,
      ['name', 'size'],
      15,
    ],
  ])('finds %s', async (_, text, names, rows) => {
    const found = await read(text);
    expect({ names: found.names, rows: found.table.rows }).toEqual({ names, rows });
  });

  it('takes units from a logger’s rows under the header', async () => {
    const found = await read(
      '"TOA5","Mast","CR300","5117","Std.10","CPU:mast.CR3","311","Hourly"\n' +
        '"TIMESTAMP","RECORD","Batt","AirT"\n"TS","RN","Volts","Deg C"\n"","","Min","Avg"\n' +
        '"2024-05-01 00:00:00",0,12.6,8.1\n"2024-05-01 01:00:00",1,12.5,"NAN"\n',
    );
    expect(found.names).toEqual(['TIMESTAMP', 'RECORD', 'Batt', 'AirT']);
    expect(found.units.slice(2)).toEqual(['Volts', 'Deg C']);
    expect(found.columns[3]).toEqual([8.1, null]);
    expect(found.issues.map(({ line, reason }) => `${line} ${reason}`)).toEqual([
      '1 skipped: above the table',
      '3 skipped: units row',
      '4 skipped: processing row',
    ]);
  });

  it.each([
    ['brackets', 't,flow\n[s],(widgets/h)\n0,5\n1,6\n', ['s', 'widgets/h']],
    ['a gap', 'site,depth,temp\n,m,°C\nA,5,7\nB,6,8\n', [null, 'm', '°C']],
    [
      'speeds and a date pattern',
      'day,wind,rain\ndd.mm.yyyy,m/s,mm/h\n13.01.2024,5,0\n14.01.2024,6,1\n',
      [null, 'm/s', 'mm/h'],
    ],
    ['one column', 'depth\nm\n5\n6\n', ['m']],
    ['a blank line around it', 't,v\n\ns,V\n\n0,5\n1,6\n', ['s', 'V']],
  ])('reads a units row with %s', async (_, text, units) => {
    expect(await read(text)).toMatchObject({ units, table: { rows: 2 } });
  });
});
