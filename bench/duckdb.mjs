// Runs one query in DuckDB and writes its result: node duckdb.mjs SQL FORMAT FILE
import { DuckDBInstance } from '@duckdb/node-api';

const [sql, format, file] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create()).connect();
await connection.run(`COPY (${sql}) TO '${file}' (FORMAT ${format}, USE_TMP_FILE false)`);
