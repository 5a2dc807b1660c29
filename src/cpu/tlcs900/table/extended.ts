/**
 * Instructions on a register that is given by its register-file code. Most such registers have no
 * name in the dialect, so these are the only way to reach them. The notation is in ../row.ts.
 */
export const extended = `
ldto_<b,w,l>erp R, code                     | bwl | c7+z code : 88+R
{ld_erp<b,w>_rr,st<b,w>_erp†} R, code       | bw  | c7+z code : 88+R
ldfr_<b,w,l>erp R, code                     | bwl | c7+z code : 98+R
{<st_erpb_rr,ld2_erpw_rr†>,ld<b,w>_erp†} R, code | bw | c7+z code : 98+R
{add,sub,and,xor,or,cp}{b_erp,_berp†} R, code | b | c7+z code : 80+10k+R
{add,sub,and,or,cp}{w_erp,_werp†} R, code   | w   | c7+z code : 80+10k+R
{or,cp}_erpb_rr R, code                     | b   | c7+z code : 80+10k+R
{add,or}_erpw_rr R, code                    | w   | c7+z code : 80+10k+R
{exw_erp,ex_erpw_rr,ex_werp†} R, code       | w   | c7+z code : b8+R
{mulw_erp,mul_werp}† R, code                | w   | c7+z code : 40+R

ldi{<b,w>_erp,_<b,w>erp†} code, n3          | bw  | c7+z code : a8+n3
lds_erpb code, n3                           | b   | c7+z code : a8+n3
cpi{<b,w>_erp,_<b,w>erp†} code, n3          | bw  | c7+z code : d8+n3
cps_erpb code, n3                           | b   | c7+z code : d8+n3
cpi3_erpw n3, code                          | w   | c7+z code : d8+n3
inc1{<b,w>_erp,_<b,w>erp†} code             | bw  | c7+z code : 61
dec1{<b,w>_erp,_<b,w>erp†} code             | bw  | c7+z code : 69
{inc,dec}{b_erp,_berp†} code, step          | b   | c7+z code : 60+8k+step

{pushw_erp,push_werp†} code                 | w   | c7+z code : 04
push_lerp code                              | l   | c7+z code : 04
{popw_erp,pop_werp†} code                   | w   | c7+z code : 05
pop_lerp code                               | l   | c7+z code : 05
{cplw_erp,cpl_werp†} code                   | w   | c7+z code : 06
bs1b_erpw code                              | w   | c7+z code : 0f
xorcf{<b,w>_erp,_a_<b,w>erp†} code          | bw  | c7+z code : 2a
{stcfw_erp,stcf_a_werp†} code               | w   | c7+z code : 2c
{inc4w_erp,inc4_werp†} code                 | w   | c7+z code : 64
inc4_lerp code                              | l   | c7+z code : 64
{slaw_erp,sla_a_werp†} code                 | w   | c7+z code : fc
{sllb_erp,sll_a_berp†} code                 | b   | c7+z code : fe

ldi_erpb code, byte                         | b   | c7+z code : 03 byte
ldi_erpw code, lo, hi                       | w   | c7+z code : 03 lo hi
muls_erpb code, byte                        | b   | c7+z code : 09 byte
{xorcf,ldcf,stcf}_erpw code, n              | w   | c7+z code : 20+k n
res_erp<b,w> code, n                        | bw  | c7+z code : 30 n
set_erp<b,w> code, n                        | bw  | c7+z code : 31 n
bit_erp<b,w> code, n                        | bw  | c7+z code : 33 n
{add,sub,and,xor,or,cp}_erpb code, byte     | b   | c7+z code : c8+k byte
{add,adc,and,or,cp}_erpw code, lo, hi       | w   | c7+z code : c8+k lo hi
add_erpl code, b1, b2, b3, b4               | l   | c7+z code : c8 b1 b2 b3 b4
sll_erpb code, n                            | b   | c7+z code : ee n
srl_erp<b,w> code, n                        | bw  | c7+z code : ef n

; Misnamed
ex_erpw code                                | w   | c7+z code : ba             | input
or_erpw_cf code                             | w   | c7+z code : e3             | input
srl_a_erpw† code                            | w   | c7+z code : 82             | input
sla_erpw† code                              | w   | c7+z code : 84             | input
sll_a_erpw† code                            | w   | c7+z code : 9c             | input
cpl_erpw† code                              | w   | c7+z code : da             | input
neg_erpw† code                              | w   | c7+z code : dd             | input
xorcf_erpb† code                            | b   | c7+z code : e2             | input
ldcf_erpb† code                             | b   | c7+z code : e6             | input
`;
