//! What each of QuickJS's opcodes does to the stack.

use std::sync::LazyLock;

/// The opcodes in the order of `quickjs-opcode.h`. The digits after each are the bytes of its
/// operand, the values that it pops, and those that it pushes.
const OPCODES: &str = "
    invalid:000 push_i32:401 push_const:401 fclosure:401 push_atom_value:401 private_symbol:401
    undefined:001 null:001 push_this:001 push_false:001 push_true:001 object:001
    special_object:101 rest:201 drop:010 nip:021 nip1:032 dup:012 dup1:023 dup2:024 dup3:036
    insert2:023 insert3:034 insert4:045 perm3:033 perm4:044 perm5:055 swap:022 swap2:044
    rot3l:033 rot3r:033 rot4l:044 rot5l:055 call_constructor:221 call:211 tail_call:210
    call_method:221 tail_call_method:220 array_from:201 apply:231 return:010 return_undef:000
    check_ctor_return:012 check_ctor:000 init_ctor:001 check_brand:022 add_brand:020
    return_async:010 throw:010 throw_error:500 eval:411 apply_eval:221 regexp:021 get_super:011
    import:021 get_var_undef:401 get_var:401 put_var:410 put_var_init:410 get_ref_value:023
    put_ref_value:030 define_var:500 check_define_var:500 define_func:510 get_field:411
    get_field2:412 put_field:420 get_private_field:021 put_private_field:030
    define_private_field:031 get_array_el:021 get_array_el2:022 put_array_el:030
    get_super_value:031 put_super_value:040 define_field:421 set_name:411 set_name_computed:022
    set_proto:021 set_home_object:022 define_array_el:032 append:032 copy_data_properties:133
    define_method:521 define_method_computed:131 define_class:522 define_class_computed:533
    get_loc:201 put_loc:210 set_loc:211 get_arg:201 put_arg:210 set_arg:211 get_var_ref:201
    put_var_ref:210 set_var_ref:211 set_loc_uninitialized:200 get_loc_check:201
    put_loc_check:210 put_loc_check_init:210 get_var_ref_check:201 put_var_ref_check:210
    put_var_ref_check_init:210 close_loc:200 if_false:410 if_true:410 goto:400 catch:401
    gosub:400 ret:010 nip_catch:021 check_object:011 to_object:011 to_propkey:011
    to_propkey2:022 with_get_var:910 with_put_var:921 with_delete_var:910 with_make_ref:910
    with_get_ref:910 with_get_ref_undef:910 make_loc_ref:602 make_arg_ref:602
    make_var_ref_ref:602 make_var_ref:402 for_in_start:011 for_of_start:013
    for_await_of_start:013 for_in_next:013 for_of_next:135 iterator_get_value_done:012
    iterator_close:030 iterator_next:044 iterator_call:145 initial_yield:000 yield:012
    yield_star:012 async_yield_star:012 await:011 neg:011 plus:011 dec:011 inc:011 post_dec:012
    post_inc:012 dec_loc:100 inc_loc:100 add_loc:110 not:011 lnot:011 typeof:011 delete:021
    delete_var:401 mul:021 div:021 mod:021 add:021 sub:021 shl:021 sar:021 shr:021 and:021
    xor:021 or:021 pow:021 lt:021 lte:021 gt:021 gte:021 instanceof:021 in:021 eq:021 neq:021
    strict_eq:021 strict_neq:021 is_undefined_or_null:011 private_in:021 push_bigint_i32:401
    using_dispose_init:001 using_dispose:211 using_dispose_async:201 using_dispose_merge:021
    using_dispose_end:010 using_check:112 nop:000 push_minus1:001 push_0:001 push_1:001
    push_2:001 push_3:001 push_4:001 push_5:001 push_6:001 push_7:001 push_i8:101 push_i16:201
    push_const8:101 fclosure8:101 push_empty_string:001 get_loc8:101 put_loc8:110 set_loc8:111
    get_loc0_loc1:002 get_loc0:001 get_loc1:001 get_loc2:001 get_loc3:001 put_loc0:010
    put_loc1:010 put_loc2:010 put_loc3:010 set_loc0:011 set_loc1:011 set_loc2:011 set_loc3:011
    get_arg0:001 get_arg1:001 get_arg2:001 get_arg3:001 put_arg0:010 put_arg1:010 put_arg2:010
    put_arg3:010 set_arg0:011 set_arg1:011 set_arg2:011 set_arg3:011 get_var_ref0:001
    get_var_ref1:001 get_var_ref2:001 get_var_ref3:001 put_var_ref0:010 put_var_ref1:010
    put_var_ref2:010 put_var_ref3:010 set_var_ref0:011 set_var_ref1:011 set_var_ref2:011
    set_var_ref3:011 get_length:011 if_false8:110 if_true8:110 goto8:100 goto16:200 call0:011
    call1:011 call2:011 call3:011 is_undefined:011 is_null:011 typeof_is_undefined:011
    typeof_is_function:011";

/// One kind of instruction.
#[derive(Clone, Copy)]
pub struct Opcode {
    /// As `quickjs-opcode.h` has it.
    pub name: &'static str,
    /// The bytes of its operand.
    pub length: usize,
    /// The values that it takes, besides those that a call or `array_from` counts in its operand.
    pub pops: usize,
    /// The values that it leaves.
    pub pushes: usize,
}

impl Opcode {
    /// Looks one up by its number.
    pub fn of(number: u8) -> Option<Self> {
        static TABLE: LazyLock<Vec<Opcode>> = LazyLock::new(|| {
            let read = |(name, digits): (_, &str)| {
                let [length, pops, pushes] =
                    [0, 1, 2].map(|at| usize::from(digits.as_bytes()[at] - b'0'));
                Opcode { name, length, pops, pushes }
            };
            OPCODES.split_whitespace().filter_map(|it| it.split_once(':')).map(read).collect()
        });
        TABLE.get(usize::from(number)).copied()
    }
}
