//! The numbers and sizes of QuickJS's opcodes, from its `quickjs-opcode.h`.

pub(crate) const PUSH_I32: u8 = 1;
pub(crate) const PUSH_ATOM_VALUE: u8 = 4;
pub(crate) const UNDEFINED: u8 = 6;
pub(crate) const NULL: u8 = 7;
pub(crate) const PUSH_THIS: u8 = 8;
pub(crate) const FALSE: u8 = 9;
pub(crate) const TRUE: u8 = 10;
pub(crate) const OBJECT: u8 = 11;
pub(crate) const DROP: u8 = 14;
pub(crate) const DUP: u8 = 17;
pub(crate) const INSERT2: u8 = 21;
pub(crate) const INSERT3: u8 = 22;
pub(crate) const PERM3: u8 = 24;
pub(crate) const CALL_CONSTRUCTOR: u8 = 33;
pub(crate) const CALL: u8 = 34;
pub(crate) const TAIL_CALL: u8 = 35;
pub(crate) const CALL_METHOD: u8 = 36;
pub(crate) const TAIL_CALL_METHOD: u8 = 37;
pub(crate) const ARRAY_FROM: u8 = 38;
pub(crate) const RETURN: u8 = 40;
pub(crate) const RETURN_UNDEF: u8 = 41;
pub(crate) const RETURN_ASYNC: u8 = 47;
pub(crate) const THROW: u8 = 48;
pub(crate) const THROW_ERROR: u8 = 49;
pub(crate) const GET_VAR: u8 = 56;
pub(crate) const PUT_FIELD: u8 = 66;
pub(crate) const PUT_PRIVATE_FIELD: u8 = 68;
pub(crate) const PUT_ARRAY_EL: u8 = 72;
pub(crate) const DEFINE_FIELD: u8 = 75;
/// The first of nine: get, put and set, for locals, for arguments and for outer variables.
pub(crate) const GET_LOC: u8 = 87;
pub(crate) const SET_VAR_REF: u8 = 95;
pub(crate) const SET_LOC_UNINITIALIZED: u8 = 96;
pub(crate) const GET_LOC_CHECK: u8 = 97;
pub(crate) const PUT_LOC_CHECK: u8 = 98;
pub(crate) const PUT_LOC_CHECK_INIT: u8 = 99;
pub(crate) const GET_VAR_REF_CHECK: u8 = 100;
pub(crate) const PUT_VAR_REF_CHECK: u8 = 101;
pub(crate) const IF_FALSE: u8 = 104;
pub(crate) const IF_TRUE: u8 = 105;
pub(crate) const GOTO: u8 = 106;
pub(crate) const CATCH: u8 = 107;
pub(crate) const GOSUB: u8 = 108;
pub(crate) const RET: u8 = 109;
pub(crate) const NIP_CATCH: u8 = 110;
pub(crate) const DEC: u8 = 141;
pub(crate) const INC: u8 = 142;
pub(crate) const POST_DEC: u8 = 143;
pub(crate) const POST_INC: u8 = 144;
pub(crate) const DEC_LOC: u8 = 145;
pub(crate) const INC_LOC: u8 = 146;
pub(crate) const ADD_LOC: u8 = 147;
pub(crate) const LNOT: u8 = 149;
pub(crate) const ADD: u8 = 156;
pub(crate) const EQ: u8 = 171;
pub(crate) const NEQ: u8 = 172;
pub(crate) const STRICT_NEQ: u8 = 174;
pub(crate) const IS_UNDEFINED_OR_NULL: u8 = 175;
pub(crate) const PUSH_MINUS1: u8 = 185;
pub(crate) const PUSH_7: u8 = 193;
pub(crate) const PUSH_I8: u8 = 194;
pub(crate) const PUSH_I16: u8 = 195;
/// The first of three: get, put and set.
pub(crate) const GET_LOC8: u8 = 199;
pub(crate) const SET_LOC8: u8 = 201;
pub(crate) const GET_LOC0_LOC1: u8 = 202;
/// The first of 36: the nine from `GET_LOC` on, each for the variables 0 to 3.
pub(crate) const GET_LOC0: u8 = 203;
pub(crate) const SET_VAR_REF3: u8 = 238;
pub(crate) const IF_FALSE8: u8 = 240;
pub(crate) const IF_TRUE8: u8 = 241;
pub(crate) const GOTO16: u8 = 243;
pub(crate) const CALL0: u8 = 244;
pub(crate) const CALL3: u8 = 247;
pub(crate) const IS_UNDEFINED: u8 = 248;
pub(crate) const IS_NULL: u8 = 249;

/// How many bytes follow an opcode. Nothing for those of direct `eval`, `with` and `using`, which
/// reach variables in ways that the passes do not follow, so that their functions stay as they are.
pub(crate) fn operand_bytes(opcode: u8) -> Option<usize> {
    Some(match opcode {
        0 | 50 | 51 | 115..=124 | 178..=183 | 252.. => return None,
        12 | 82 | 84 | 129 | 133 | 145..=147 | 194 | 196 | 197 | 199..=201 | 240..=242 => 1,
        13 | 33..=39 | 87..=103 | 195 | 243 => 2,
        1..=5 | 55..=58 | 64..=66 | 75 | 76 | 104..=108 | 152 | 177 => 4,
        49 | 61..=63 | 83 | 85 | 86 => 5,
        _ => 0,
    })
}

/// Whether control never reaches the next instruction, jumps aside.
pub(crate) fn exits(opcode: u8) -> bool {
    [TAIL_CALL, TAIL_CALL_METHOD, RETURN, RETURN_UNDEF, RETURN_ASYNC, THROW, THROW_ERROR, RET]
        .contains(&opcode)
}
