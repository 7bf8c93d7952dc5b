//! Prints the protocol as JSON, from which `scripts/generate-protocol.ts` writes the TypeScript.

fn main() -> serde_json::Result<()> {
    serde_json::to_writer(std::io::stdout(), &rvst_protocol::description::describe())
}
