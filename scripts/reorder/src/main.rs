//! Rewrites each WebAssembly module that is named on the command line, with its functions in an order that gzip compresses
//! better. No instruction changes but for the indices of the functions.
//!
//! wasm-bindgen sorts the functions by size, and gzip looks back only 32 kB. Functions that are alike, such as those of one
//! generic, therefore rarely lie close enough to share their bytes.

mod order;

use std::{convert::Infallible, env, error::Error, fs};

use wasm_encoder::{
    CodeSection, FunctionSection, Module,
    reencode::{self, Reencode},
};
use wasmparser::{CodeSectionReader, FunctionBody, FunctionSectionReader, Operator, Parser, Payload, TypeRef};

type Reencoded<T = ()> = Result<T, reencode::Error<Infallible>>;

/// Writes a module's own functions in another order. The imported functions come first, and keep their indices.
struct Renumbering {
    imported: u32,
    /// The old position of each of the module's own functions, in the new order.
    order: Vec<usize>,
    /// The new position of each, in the old order.
    positions: Vec<u32>,
}

impl Reencode for Renumbering {
    type Error = Infallible;

    fn function_index(&mut self, old: u32) -> Reencoded<u32> {
        Ok(old.checked_sub(self.imported).map_or(old, |own| self.imported + self.positions[own as usize]))
    }

    fn parse_function_section(&mut self, section: &mut FunctionSection, reader: FunctionSectionReader) -> Reencoded {
        let types: Vec<u32> = reader.into_iter().collect::<Result<_, _>>()?;
        for &old in &self.order {
            section.function(types[old]);
        }
        Ok(())
    }

    fn parse_code_section(&mut self, section: &mut CodeSection, reader: CodeSectionReader) -> Reencoded {
        let bodies: Vec<FunctionBody> = reader.into_iter().collect::<Result<_, _>>()?;
        self.order.clone().into_iter().try_for_each(|old| self.parse_function_body(section, bodies[old].clone()))
    }
}

fn reordered(module: &[u8]) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut imported = 0;
    let mut bodies = Vec::new();
    for payload in Parser::new(0).parse_all(module) {
        match payload? {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    imported += u32::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::CodeSectionEntry(body) => bodies.push(body),
            _ => {}
        }
    }

    let mut calls = vec![0; bodies.len()];
    for body in &bodies {
        for operator in body.get_operators_reader()? {
            if let Operator::Call { function_index } = operator?
                && let Some(own) = function_index.checked_sub(imported)
            {
                calls[own as usize] += 1;
            }
        }
    }

    let code: Vec<&[u8]> = bodies.iter().map(FunctionBody::as_bytes).collect();
    let order = order::for_gzip(&code, &calls, imported as usize);
    let mut positions = vec![0; order.len()];
    for (position, &old) in (0..).zip(&order) {
        positions[old] = position;
    }

    let mut rewritten = Module::new();
    Renumbering { imported, order, positions }.parse_core_module(&mut rewritten, Parser::new(0), module)?;
    Ok(rewritten.finish())
}

fn main() -> Result<(), Box<dyn Error>> {
    for path in env::args().skip(1) {
        fs::write(&path, reordered(&fs::read(&path)?)?)?;
    }
    Ok(())
}
