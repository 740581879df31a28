-- Writes encodings.parquet and long-lists.parquet, in this folder, with DuckDB.
COPY (
  SELECT
    (3000000000 + 7 * i)::UINTEGER AS u32,
    (CASE WHEN i % 2 = 0 THEN 2147483647 - i ELSE i - 2147483648 END)::INTEGER AS i32,
    (18446744073709551615 - i::HUGEINT * i * i * 1000000007)::UBIGINT AS u64,
    (CASE WHEN i % 3 = 0 THEN NULL ELSE (1 - 2 * (i % 2)) * (4611686018427387904 + i) END)::BIGINT AS i64,
    (9007199254740993 + i % 2)::BIGINT AS repeated,
    (i / 4)::FLOAT AS f32,
    i % 3 = 0 AS flag,
    ((i - 100) * 0.01)::DECIMAL(9, 2) AS cents,
    ((i - 100) * 0.001)::DECIMAL(30, 3) AS wide,
    DATE '2020-01-01' AS day,
    MAP {1: 2.5} AS pairs
  FROM range(200) AS t(i)
) TO 'encodings.parquet' (PARQUET_VERSION v2, COMPRESSION zstd);

COPY (SELECT i % 5 AS x, list_transform(range(i % 4 * 1000), lambda k: k % 2) AS w FROM range(300) AS t(i))
TO 'long-lists.parquet' (COMPRESSION zstd);
