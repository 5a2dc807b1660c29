const list = (count: number): string[] => Array.from({ length: count }, (_, n) => `b${n + 1}`);

/** Mnemonics that emit their operands and nothing else. The last number in a name counts them. */
const byteLists = [
  ...[2, 3, 4, 5, 6, 7, 8, 9, 10].map((count) => `extpfx${count}`),
  ..."mrib2 mrib4 mrdb3 mrdb4 mrdb5 mriw2 mriw4 mrdw3 mrdw5 mril2 mrdl3".split(" "),
  ..."mrid2† mri_d2 mrid3 mrid4 mrdd3 mrdd4 mrdd5".split(" "),
]
  .map((name) => [name, list(parseInt(name.replace(/^\D+/, "")))] as const)
  .concat([["link32", list(4)]])
  .map(([name, bytes]) => `${name} ${bytes.join(", ")} | | ${bytes.join(" ")} | input`)
  .join("\n");

/**
 * Mnemonics that have the addressing mode in their name, and its bytes or registers as operands.
 * The notation is in ../row.ts. M is the three bytes that follow c3 or f3.
 */
export const raw = `
; Direct addresses
ld_sd8b R, port                             | b   | c0 port : 20+R
or_sd8b_mr R, port                          | b   | c0 port : e8+R
{and,or}_sd8b_im port, byte                 | b   | c0 port : 38+k byte
ldmm_sd8b port, lo, hi                      | b   | c0 port : 19 lo hi
push_sd16<b,w> b1, b2                       | bw  | c1+z b1 b2 : 04
ex_sd16b R, b1, b2                          | b   | c1 b1 b2 : 30+R
sla_sd16b b1, b2                            | b   | c1 b1 b2 : 7c
mul_sd16b† n3, b1, b2                       | b   | c1 b1 b2 : 40+n3
muls_sd16w† n3, b1, b2                      | w   | d1 b1 b2 : 48+n3
ldmm_sd24<b,w> b1, b2, b3, lo, hi           | bw  | c2+z b1 b2 b3 : 19 lo hi
{pushw_da,push_sd24w†} b1, b2, b3           | w   | d2 b1 b2 b3 : 04
{bit,set,res,chg,tset,ldcf,stcf}_dd8 bit3, addr8 | | f0 addr8 : 80+8k+bit3
jp_dd8 ncc, target8                         |     | f0 target8 : d0+ncc
st_dd8<b,w,l> R, port                       | bwl | f0 port : 40+z+R
lda_dd8l xrr, port                          |     | f0 port : 30+xrr
stib_d8 port, byte                          | b   | f0 port : 00 byte
stiw_d8 port, lo, hi                        | w   | f0 port : 02 lo hi
pop<b,w>_dd8 port                           | bw  | f0 port : 04+w
{andcf,orcf,xorcf}_dd8 port                 |     | f0 port : 28+k
stcfa_dd8 port                              |     | f0 port : 2c
call_dd8† port                              |     | f0 port : 08               | input
{tset,ldcf}_dd16 bit3, b1, b2               |     | f1 b1 b2 : 80+8k+bit3
stcfa_dd16 b1, b2                           |     | f1 b1 b2 : 2c
pop<b,w>_dd16 b1, b2                        | bw  | f1 b1 b2 : 04+w
ldmm<b,w>_dd24 b1, b2, b3, lo, hi           | bw  | f2 b1 b2 b3 : 14+w lo hi

; Extended modes as a source
ld_sri<b,w,l>1 R, code                      | bwl | c3+z code : 20+R
{ld<b,w>_sri,ld_sri<b,w>3†} R, M            | bw  | c3+z M : 20+R
ld_sril3 R, M                               | l   | c3+z M : 20+R
ld<b,w,l>_dri R, M                          | bwl | c3+z M : 20+R
{and,xor,or}_srib_rm R, M                   | b   | c3+z M : 80+10k+R
{add,sub,and,or}_sriw_rm R, M               | w   | c3+z M : 80+10k+R
{add,sub,or}_sril_rm R, M                   | l   | c3+z M : 80+10k+R
{add,sub,and,or}_srib_mr R, M               | b   | c3+z M : 88+10k+R
{add,and,or}_sriw_mr R, M                   | w   | c3+z M : 88+10k+R
{add,adc,sub}_sril_mr R, M                  | l   | c3+z M : 88+10k+R
{cp<b,w,l>_sri,cp_sri<b,w,l>†}_rm R, M      | bwl | c3+z M : f0+R
{cp<b,w,l>_sri,cp_sri<b,w,l>†}_mr R, M      | bwl | c3+z M : f8+R
{sub,and,or}_srib_im M, byte                | b   | c3+z M : 38+k byte
{and,or}_sriw_im M, lo, hi                  | w   | c3+z M : 38+k lo hi
{cpib_sri,cpib_ind,cp_srib_im†} M, byte     | b   | c3+z M : 3f byte
{cpiw_sri,cp_sriw_im†} M, lo, hi            | w   | c3+z M : 3f lo hi
{inc,dec}_sri<b,w> step, M                  | bw  | c3+z M : 60+8k+step
ldmm_sri<b,w> M, lo, hi                     | bw  | c3+z M : 19 lo hi
push_sriw M                                 | w   | c3+z M : 04
ex_sriw R, M                                | w   | c3+z M : 30+R

; Extended modes as a destination. The names of the byte store and of lda were once exchanged.
{st<w,l>_dri,st_dri3<w,l>†} R, M            | wl  | f3 M : 40+z+R
stb_dri any, M                              | b   | f3 M : 40+any              | current
lda_dri any, M                              | l   | f3 M : 30+any              | current
stb_dri any, M                              | b   | f3 M : 30+any              | legacy
lda_dri any, M                              | l   | f3 M : 40+any              | legacy
st_dri3b† any, M                            | b   | f3 M : 30+any
lda_dri3† any, M                            | l   | f3 M : 40+any
{bit,set,res,ldcf,xorcf}_dri bit3, M        |     | f3 M : 80+8k+bit3
{jp_ind,jp_dri†} ncc, M                     |     | f3 M : d0+ncc
stib_{ind,dri†} M, byte                     | b   | f3 M : 00 byte
stiw_{ind,dri†} M, lo, hi                   | w   | f3 M : 02 lo hi
ldmm<b,w>_dri M, lo, hi                     | bw  | f3 M : 14+w lo hi

; Post-increment and pre-decrement. The code includes the step.
ldb_spi† R, code                            | b   | c5+z code : 20+R
ld_spi<b,w,l>† R, code                      | bwl | c5+z code : 20+R
{add,adc,sub,sbc,and,xor,cp}_spi<b,w>† R, code | bw | c5+z code : 80+10k+R
or_spi<b_rm,w>† R, code                     | bw  | c5+z code : e0+R
{add,sub,and,or,cp}_spil† R, code           | l   | c5+z code : 80+10k+R
cpm_spiw† R, code                           | w   | c5+z code : f8+R
{add,adc,sub,sbc,and,xor,or,cp}_spib_mr† R, code | b | c5+z code : 88+10k+R
{add,sub,and,or,cp}_spiw_mr† R, code        | w   | c5+z code : 88+10k+R
{add,sub,cp}_spil_mr† R, code               | l   | c5+z code : 88+10k+R
{add,adc,sub,sbc,and,xor,or,cp}_spib_im† code, byte | b | c5+z code : 38+k byte
{add,sub,and,or,cp}_spiw_im† code, lo, hi   | w   | c5+z code : 38+k lo hi
{inc,dec}_spi<b,w>† step, code              | bw  | c5+z code : 60+8k+step
push_spi<b,w>† code                         | bw  | c5+z code : 04
ld_spd<b,w,l>† R, code                      | bwl | c4+z code : 20+R
{add,sub,and,or,cp}_spdb† R, code           | b   | c4+z code : 80+10k+R
cp_spdw† R, code                            | w   | c4+z code : f0+R
cp_spdb_mr† R, code                         | b   | c4+z code : f8+R
cp_spdb_im† code, byte                      | b   | c4+z code : 3f byte
{inc,dec}_spdb† step, code                  | b   | c4+z code : 60+8k+step
push_spdb† code                             | b   | c4+z code : 04
{stb_dpi,st_dpib}† any, code                | b   | f5 code : 30+any
lda_dpi† any, code                          | l   | f5 code : 40+any
{st<w,l>_dpi,st_dpi<w,l>}† R, code          | wl  | f5 code : 40+z+R
stib_{dsp,dpi}† code, byte                  | b   | f5 code : 00 byte
stiw_{dsp,dpi}† code, lo, hi                | w   | f5 code : 02 lo hi
pop<b,w>_dpi† code                          | bw  | f5 code : 04+w
st_dpdb† any, code                          | b   | f4 code : 30+any
lda_dpd† any, code                          | l   | f4 code : 40+any
st_dpd<w,l>† R, code                        | wl  | f4 code : 40+z+R
stib_dpd† code, byte                        | b   | f4 code : 00 byte
pop<b,w>_dpd† code                          | bw  | f4 code : 04+w

; (base + index). st_rrw, st_rrl and the byte index have their corrected encodings in every era.
ld_rr<b,w,l> R, base, index16               | bwl | c3+z 07 base index16 : 20+R
st_rr<b,w,l> R, base, index16               | bwl | f3 07 base index16 : 40+z+R
ld_rr8<b,w,l> R, base, index8               | bwl | c3+z 03 base index8 : 20+R
st_rr8<b,w,l> R, base, index8               | bwl | f3 03 base index8 : 40+z+R
lda_rr xrr, base, index16                   |     | f3 07 base index16 : 30+xrr
lda_rrq xrr, base, q                        |     | f3 07 base q : 30+xrr
jp_rr ncc, base, index16                    |     | f3 07 base index16 : d0+ncc
call_rr ncc, base, index16                  |     | f3 07 base index16 : 08+ncc | input
or_rrw_im base, index16, lo, hi             | w   | d3 07 base index16 : 3e lo hi

; (xrr)
{andcf,orcf,xorcf,stcf}a_ri xrr             |     | b0+xrr : 28+k
{andcf,orcf,xorcf}n_ri xrr, bit3            |     | b0+xrr : 80+8k+bit3
{rlc,rrc,rr,sra,srl}<,w>_ri xrr             | bw  | 80+z+xrr : 78+k
sllw_ri xrr                                 | w   | 80+z+xrr : 7e
ld8_src_ri xrr, R                           | b   | 80+z+xrr : 20+R
ld_dst8_ri xrr, R                           | b   | b0+xrr : 40+R
ex<8,16>_ri xrr, R                          | bw  | 80+z+xrr : 30+R
add32_src_ri xrr, R                         | l   | 80+z+xrr : 80+R
or8_mem_ri xrr, R                           | b   | 80+z+xrr : e8+R
{and,or,xor,sbc,cp}8_imm_ri xrr, byte       | b   | 80+z+xrr : 38+k byte
{and,or,xor}16_imm_ri xrr, lo, hi           | w   | 80+z+xrr : 38+k lo hi
jp_cc_ri xrr, ncc                           |     | b0+xrr : d0+ncc
call_cc_ri xrr, ncc                         |     | b0+xrr : e0+ncc
ret_cc_ri xrr, ncc                          |     | b0+xrr : f0+ncc
{ldi,cpd}w_ri xrr                           | w   | 80+z+xrr : 10+k
cpdr_ri xrr                                 | b   | 80+z+xrr : 17
{mul,muls,div,divs}<8,16>_ri† xrr, R        | bw  | 80+z+xrr : 40+8k+R
lda_ri† xrr, X                              | w   | b0+xrr : 20+X

; (xrr + d8)
{andcf,orcf,xorcf,stcf}a_rid8 xrr, b        |     | b8+xrr b : 28+k
srlw_rid8 xrr, b                            | w   | 88+z+xrr b : 7f
ld<8,16>_src_rid8 xrr, b, R                 | bw  | 88+z+xrr b : 20+R
ld_dst16_rid8 xrr, b, R                     | w   | b8+xrr b : 50+R
add32_src_rid8 xrr, b, R                    | l   | 88+z+xrr b : 80+R
cp16_src_rid8 xrr, b, R                     | w   | 88+z+xrr b : f0+R
xor8_mem_rid8 xrr, b, R                     | b   | 88+z+xrr b : d8+R
sub16_mem_rid8 xrr, b, R                    | w   | 88+z+xrr b : a8+R
inc1_8_rid8 xrr, b                          | b   | 88+z+xrr b : 61
dec1_16_rid8 xrr, b                         | w   | 88+z+xrr b : 69
{and,cp}8_imm_rid8 xrr, b, byte             | b   | 88+z+xrr b : 38+k byte
{mul,muls,divs}16_rid8† xrr, b, R           | w   | 88+z+xrr b : 40+8k+R
mul8_rid8† xrr, b, R                        | b   | 88+z+xrr b : 40+R
lda_rid8† xrr, b, X                         | w   | b8+xrr b : 20+X

${byteLists}
`
  .replace(/ M(?= :)/g, " mode b2 b3")
  .replace(/ M\b/g, " mode, b2, b3");
