//! Binds a query's parameters, runs it and collects its rows.

use rusqlite::fallible_iterator::FallibleIterator;
use rusqlite::types::ValueRef;
use rusqlite::{Batch, Connection, Statement};
use rvst_protocol::services::sql::SqlErrorCode::*;
use rvst_protocol::services::sql::{SqlOutcome, SqlParameters, SqlQuery, SqlValue};
use rvst_protocol::{Error, Result};

use super::error::{refusal, translate};

/// Ends a query that would never stop giving rows, before it has taken all memory.
const MAX_RESULT_BYTES: usize = 512 << 20;
/// JavaScript's `Number.MAX_SAFE_INTEGER`.
const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

fn failed(cause: rusqlite::Error) -> Error {
    translate(cause, None)
}

pub(super) fn execute(
    connection: &Connection,
    query: &SqlQuery,
    blobs: &[u8],
) -> Result<(SqlOutcome, Vec<u8>)> {
    if query.is_in_transaction && connection.is_autocommit() {
        return Err(refusal(SQLITE_ABORT, "the transaction has been rolled back"));
    }
    // SQLite would stop there, and run only the start of a statement.
    if query.text.contains('\0') {
        return Err(refusal(SQLITE_ERROR, "the SQL holds a NUL character"));
    }
    let (mut rows, before) = (Rows::default(), connection.total_changes());
    let mut run = |statement: &mut Statement<'_>| {
        bind(statement, &query.parameters, blobs)?;
        rows.read(statement, query.wants_rows)
    };
    if matches!(&query.parameters, SqlParameters::Positional(values) if values.is_empty()) {
        let mut script = Batch::new(connection, &query.text);
        while let Some(mut statement) = script.next().map_err(failed)? {
            run(&mut statement)?;
        }
    } else {
        run(&mut connection.prepare(&query.text).map_err(failed)?)?;
    }
    // `changes` keeps its last count through statements that change nothing.
    let changes = if connection.total_changes() == before { 0 } else { connection.changes() };
    let outcome = SqlOutcome {
        columns: rows.columns,
        values: rows.values,
        changes: changes as f64,
        last_insert_id: integer(connection.last_insert_rowid()),
    };
    Ok((outcome, rows.blobs))
}

fn bind(statement: &mut Statement<'_>, parameters: &SqlParameters, blobs: &[u8]) -> Result<()> {
    let count = statement.parameter_count();
    if let SqlParameters::Positional(values) = parameters
        && values.len() != count
    {
        let text = format!("the statement takes {count} parameters, not {}", values.len());
        return Err(refusal(SQLITE_RANGE, &text));
    }
    for place in 1..=count {
        let value = match parameters {
            SqlParameters::Positional(values) => &values[place - 1],
            SqlParameters::Named(values) => {
                let name = statement.parameter_name(place).unwrap_or("?");
                let value = values.get(name).or_else(|| values.get(&name[1..]));
                value.ok_or_else(|| refusal(SQLITE_RANGE, &format!("{name} was given no value")))?
            }
        };
        let value = borrow(value, blobs)
            .ok_or_else(|| refusal(SQLITE_RANGE, "an integer must fit in 64 bits"))?;
        statement.raw_bind_parameter(place, value).map_err(failed)?;
    }
    Ok(())
}

fn borrow<'a>(value: &'a SqlValue, blobs: &'a [u8]) -> Option<ValueRef<'a>> {
    Some(match value {
        SqlValue::Null => ValueRef::Null,
        SqlValue::Integer(number) => ValueRef::Integer(*number),
        SqlValue::Text(text) => ValueRef::Text(text.as_bytes()),
        SqlValue::Big { integer } => ValueRef::Integer(integer.parse().ok()?),
        SqlValue::Real { real } => ValueRef::Real(real.parse().ok()?),
        SqlValue::Blob { start, end } => ValueRef::Blob(blobs.get(*start..*end)?),
    })
}

fn integer(number: i64) -> SqlValue {
    match number.unsigned_abs() {
        0..=MAX_SAFE_INTEGER => SqlValue::Integer(number),
        _ => SqlValue::Big { integer: number.to_string() },
    }
}

#[derive(Default)]
struct Rows {
    columns: Vec<String>,
    values: Vec<SqlValue>,
    blobs: Vec<u8>,
    text_bytes: usize,
}

impl Rows {
    /// Of a script, the last statement that has columns gives the rows.
    fn read(&mut self, statement: &mut Statement<'_>, is_wanted: bool) -> Result<()> {
        let width = if is_wanted { statement.column_count() } else { 0 };
        if width > 0 {
            let columns = statement.column_names().map(str::to_owned).collect();
            *self = Self { columns, ..Self::default() };
        }
        let mut rows = statement.raw_query();
        while let Some(row) = rows.next().map_err(failed)? {
            for column in 0..width {
                self.push(row.get_ref(column).map_err(failed)?);
            }
            if size_of_val(&*self.values) + self.blobs.len() + self.text_bytes > MAX_RESULT_BYTES {
                return Err(refusal(SQLITE_TOOBIG, "the rows take more than 512 MB; use LIMIT"));
            }
        }
        Ok(())
    }

    fn push(&mut self, value: ValueRef<'_>) {
        self.values.push(match value {
            ValueRef::Null => SqlValue::Null,
            ValueRef::Integer(number) => integer(number),
            ValueRef::Real(number) => {
                SqlValue::Real { real: format!("{number:e}").replace("inf", "Infinity") }
            }
            ValueRef::Text(text) => {
                self.text_bytes += text.len();
                SqlValue::Text(String::from_utf8_lossy(text).into_owned())
            }
            ValueRef::Blob(bytes) => {
                self.blobs.extend_from_slice(bytes);
                SqlValue::Blob { start: self.blobs.len() - bytes.len(), end: self.blobs.len() }
            }
        });
    }
}
