// The vector interpreter, which each instruction set's file includes. It does what plain.go does.
//
// It is threaded code: each gene has a handler, which ends by jumping to that of
// the next gene. Go's assembler can take the address of a function but not of a
// label, so each handler is a function with no frame, and all share the registers.
//
// The including file names these vectors:
//
//	top         the value on top of the expression's stack
//	active      the mask of the lanes that run this gene
//	running     the mask of the lanes that have not stopped in this column
//	zero, ones  0 and −1
//	t to z, who scratch
//	spare       scratch, which the operations below may change
//
// It also defines these operations. The destination comes last.
//
//	MOVE, AND, OR, XOR         as usual
//	WITHOUT a, mask, to        a, but 0 in the lanes of the mask
//	FILL(register, to)         all lanes from a general register
//	EQUAL(a, b, to)            the mask of a = b
//	LESS(a, b, to)             the mask of a < b
//	BLEND(mask, from, to)      a move in the lanes of the mask only
//	ANY(mask)                  for JNZ, if the mask has a lane
//	GATHER(mask, places, to)   words of the block by their index, and 0 outside the mask
//	QUOTIENT(a, b, to)         a / b, rounded towards 0

#define arg AX // of this gene; CX and DX are scratch
#define pc BX
#define rows SI
#define values R8
#define branchTop R9
#define frameTop R10
#define inputs R11 // the header of the first input column
#define handlers R12

#define S(field) field(DI)
#define F(field) field(frameTop)
#define ROW 64
#define HANDLER(name) TEXT name<>(SB), NOSPLIT|NOFRAME, $0

#define NEXT \
	MOVLQSX (pc), arg; \
	MOVBLZX (pc), CX; \
	ADDQ    $4, pc; \
	SARQ    $8, arg; \
	MOVQ    (handlers)(CX*8), CX; \
	JMP     CX

#define PUSH MOVE top, (values); ADDQ $ROW, values
#define POP(to) SUBQ $ROW, values; MOVE (values), to

// CUT leaves of a number what fits in a word.
#define CUT(n) \
	VPSUBD S(state_lowest), n, n; \
	AND    S(state_wordMask), n, n; \
	VPADDD S(state_lowest), n, n

// TRUTH turns a mask into 1 or 0 on top of the stack, and FALSEHOOD into 0 or 1.
#define TRUTH(mask) VPSUBD mask, zero, top
#define FALSEHOOD(mask) VPSUBD ones, mask, top

// LOOP_AT points CX at the frame of the loop at depth arg.
#define LOOP_AT \
	IMUL3Q $-frame__size, arg, CX; \
	ADDQ   frameTop, CX

// SEQUENCE points CX at the start of the sequence arg, after which comes its length.
#define SEQUENCE \
	IMUL3Q  $(const_rowsPerInput*ROW), arg, CX; \
	ADDQ    inputs, CX; \
	IMUL3Q  $frame__size, arg, DX; \
	LEAQ    frame__size(frameTop)(DX*1), DX; \
	TESTQ   arg, arg; \
	CMOVQLT DX, CX

// ITEM_AT replaces the index on top of the stack with that item of the sequence at CX.
#define ITEM_AT \
	MOVE    ROW(CX), t; \
	LESS(top, t, t); \
	LESS(top, zero, u); \
	WITHOUT t, u, t; \
	AND     active, t, t; \
	VPSLLD  $4, top, u; \
	VPADDD  (CX), u, u; \
	GATHER(t, u, top)

// OUTSIDE puts into t the mask of the lanes in which c is outside a range of characters.
#define OUTSIDE(c, first, last) \
	FILL(first, t); \
	FILL(last, u); \
	LESS(c, t, t); \
	LESS(u, c, u); \
	OR   u, t, t

// PRINT compares the word in x with the next that is wanted, in the lanes of who. It changes t to w.
#define PRINT \
	AND     running, who, who; \
	MOVE    S(state_printed), t; \
	VPSUBD  who, t, t; \
	MOVE    t, S(state_printed); \
	MOVE    S(state_wantedLeft), t; \
	LESS(zero, t, t); \
	AND     who, t, t; /* the lanes that want a word */ \
	MOVE    S(state_wantedAt), u; \
	GATHER(t, u, v); \
	EQUAL(v, x, u); \
	AND     t, u, u; /* those that get it */ \
	VPSUBD  v, x, v; \
	VCVTDQ2PS v, v; \
	VPSLLD  $1, v, v; \
	VPSRLD  $23, v, v; \
	VPSUBD  S(state_exponentOfOne), v, v; \
	VPMINSD S(state_far), v, v; \
	EQUAL(S(state_wrongWords), zero, w); \
	AND     t, w, w; \
	WITHOUT w, u, w; /* those for which this is the first wrong word */ \
	AND     S(state_advance), t, t; \
	OR      u, t, t; /* those that go on to the next wanted word */ \
	WITHOUT who, u, u; /* those that are wrong */ \
	MOVE    S(state_distance), spare; \
	BLEND(w, v, spare); \
	MOVE    spare, S(state_distance); \
	VPADDD  S(state_wantedLeft), t, v; \
	MOVE    v, S(state_wantedLeft); \
	AND     S(state_nextItem), t, t; \
	VPADDD  S(state_wantedAt), t, t; \
	MOVE    t, S(state_wantedAt); \
	MOVE    S(state_wrongWords), t; \
	VPSUBD  u, t, t; \
	MOVE    t, S(state_wrongWords); \
	EQUAL(S(state_giveUp), t, t); \
	WITHOUT running, t, running; \
	AND     running, active, active

// DIVIDE takes the operands of a division. It leaves b in top and the sign of a in v,
// and the quotient in t and the remainder in u as Reustmann's DIV would give them.
#define DIVIDE \
	POP(u); \
	VPSRAD  $31, u, v; \
	XOR     v, u, u; \
	QUOTIENT(u, top, t); \
	LESS(zero, top, w); \
	AND     w, t, t; \
	VPMULLD top, t, w; \
	VPSUBD  w, u, u; \
	EQUAL(zero, top, w); \
	OR      w, t, t; \
	WITHOUT u, w, u

// ENTER_LOOP opens a frame, and goes on with the first pass. The limit is in t, and the source in u.
#define ENTER_LOOP \
	ADDQ $frame__size, frameTop; \
	MOVE t, F(frame_limit); \
	MOVE u, F(frame_source); \
	MOVE active, F(frame_inside); \
	MOVE active, F(frame_outer); \
	MOVE zero, F(frame_passes); \
	MOVE zero, F(frame_textLength); \
	MOVQ pc, F(frame_body); \
	MOVL -4(pc), CX; \
	MOVL CX, F(frame_gene); \
	WHO_GOES_ON; \
	JMP  beginPass<>(SB)

// WHO_GOES_ON makes those lanes active that have another pass of the innermost loop to make.
#define WHO_GOES_ON \
	MOVE F(frame_limit), t; \
	LESS(F(frame_passes), t, t); \
	AND  F(frame_inside), running, active; \
	AND  t, active, active

HANDLER(start)
	MOVQ S(state_genes), pc
	MOVQ S(state_block), rows
	MOVQ S(state_header), CX
	LEAQ table<>(SB), handlers
	LEAQ state_branches(DI), branchTop
	LEAQ (state_frames+const_firstFrame*frame__size)(DI), frameTop
	XOR  zero, zero, zero
	EQUAL(zero, zero, ones)
	MOVE (const_fuelRow*ROW)(CX), t
	MOVE t, S(state_fuel)
	MOVE zero, S(state_errors)
	MOVE zero, S(state_wordsRead)
	MOVQ $0, S(state_column)

	LEAQ (const_firstColumnRow*ROW)(CX), inputs
	MOVQ inputs, CX
	MOVQ inputs, DX
	ADDQ S(state_inputBytes), DX
	MOVQ DX, S(state_outputs)
	LEAQ state_variables(DI), values
	MOVQ $const_firstInput, arg
clearVariable:
	MOVE zero, (values)
	ADDQ $ROW, values
	DECQ arg
	JNZ  clearVariable
	JMP  anyInput
copyInput:
	MOVE (CX), t
	MOVE t, (values)
	ADDQ $ROW, values
	ADDQ $(const_rowsPerInput*ROW), CX
anyInput:
	CMPQ CX, DX
	JB   copyInput
	LEAQ state_values(DI), values
	JMP  beginColumn<>(SB)

HANDLER(beginColumn)
	MOVQ S(state_outputs), CX
	MOVE (CX), t
	MOVE t, S(state_wantedAt)
	MOVE ROW(CX), t
	MOVE t, S(state_wantedLeft)
	MOVE S(state_far), t
	MOVE t, S(state_distance)
	MOVE zero, S(state_printed)
	MOVE zero, S(state_wrongWords)
	MOVE zero, S(state_variables)
	EQUAL(S(state_errors), zero, t)
	AND  (const_usedRow*ROW-const_firstColumnRow*ROW)(inputs), t, running
	XOR  ones, t, t
	MOVE t, S(state_starved)
	MOVE running, active
	MOVE running, F(frame_inside)
	NEXT

HANDLER(endColumn)
	MOVQ    S(state_column), DX
	MOVQ    state_kinds(DI)(DX*8), CX
	CMPQ    CX, $const_kindWords
	JAE     points
	MOVE    S(state_variables), x
	CMPQ    CX, $const_kindTruth
	JA      result
	AND     S(state_printMask), x, x
	JB      result
	EQUAL(S(state_variables), zero, x)
	VPSUBD  ones, x, x
result:
	MOVE    S(state_starved), t
	WITHOUT (const_usedRow*ROW-const_firstColumnRow*ROW)(inputs), t, running
	MOVE    running, who
	PRINT
points:
	MOVE    S(state_wantedLeft), t
	VPMULLD S(state_missing), t, t
	MOVE    S(state_wrongWords), u
	VPMULLD S(state_wrong), u, u
	VPADDD  u, t, t
	VPSUBD  S(state_starved), t, t
	MOVE    S(state_distance), u
	VPMULLD S(state_near), u, u
	EQUAL(zero, t, v)
	WITHOUT u, v, u
	VPADDD  u, t, t
	VPADDD  S(state_errors), t, t
	MOVE    t, S(state_errors)

	INCQ   DX
	CMPQ   DX, S(state_columns)
	JE     done
	MOVQ   DX, S(state_column)
	ADDQ   $(const_rowsPerOutput*ROW), S(state_outputs)
	JMP    beginColumn<>(SB)
done:
	MOVE   (const_fuelRow*ROW-const_firstColumnRow*ROW)(inputs), t
	VPSUBD S(state_fuel), t, t
	MOVE   t, S(state_passes)
	VZEROUPPER
	RET

// Expressions with no operand.

HANDLER(constant)
	PUSH
	FILL(arg, top)
	CUT(top)
	NEXT

HANDLER(variable)
	PUSH
	SHLQ $6, arg
	MOVE state_variables(DI)(arg*1), top
	NEXT

HANDLER(index)
	PUSH
	LOOP_AT
	MOVE frame_index(CX), top
	NEXT

HANDLER(item)
	PUSH
	LOOP_AT
	MOVE frame_item(CX), top
	NEXT

HANDLER(length)
	PUSH
	SEQUENCE
	MOVE ROW(CX), top
	NEXT

#define SUMMARY(row) PUSH; SEQUENCE; MOVE ((const_sumRow+row)*ROW)(CX), top

HANDLER(sum)
	SUMMARY(0)
	NEXT

HANDLER(least)
	SUMMARY(1)
	NEXT

HANDLER(greatest)
	SUMMARY(2)
	NEXT

HANDLER(printed)
	PUSH
	MOVE S(state_printed), top
	CUT(top)
	NEXT

HANDLER(read)
	PUSH
	MOVE   S(state_wordsRead), top
	VPSUBD active, top, t
	MOVE   t, S(state_wordsRead)
	JMP    at<>(SB)

// Expressions with one operand.

HANDLER(at)
	SEQUENCE
	ITEM_AT
	NEXT

HANDLER(fromEnd)
	SEQUENCE
	XOR    ones, top, top
	VPADDD ROW(CX), top, top
	ITEM_AT
	NEXT

// Count and Find go through a sequence. y is the index, and w the answer. The items
// of an input column lie side by side in rows, so only a loop's text needs the slow gather.
#define SCAN(match) \
	SEQUENCE; \
	AND    ROW(CX), active, v; \
	MOVE   zero, y; \
	MOVL   (CX), DX; \
again: \
	LESS(y, v, t); \
	ANY(t); \
	JZ     done; \
	TESTQ  arg, arg; \
	JL     scattered; \
	MOVE   (rows)(DX*4), x; \
	ADDQ   $const_Lanes, DX; \
	JMP    compare; \
scattered: \
	VPSLLD $4, y, u; \
	VPADDD (CX), u, u; \
	GATHER(t, u, x); \
compare: \
	EQUAL(top, x, x); \
	AND    t, x, x; \
	match; \
	VPSUBD ones, y, y; \
	JMP    again; \
done: \
	MOVE   w, top

#define COUNT_MATCH VPSUBD x, w, w
#define KEEP_INDEX XOR ones, x, x; OR y, x, x; VPMINUD x, w, w

HANDLER(count)
	MOVE zero, w
	SCAN(COUNT_MATCH)
	NEXT

HANDLER(find)
	MOVE ones, w
	SCAN(KEEP_INDEX)
	CUT(top)
	NEXT

HANDLER(lookup)
	MOVE zero, w
again:
	VPBROADCASTD (pc), t
	VPSRAD $8, t, u
	VPSLLD $24, t, t
	VPSRLD $24, t, t
	EQUAL(t, top, t)
	BLEND(t, u, w)
	ADDQ   $4, pc
	DECQ   arg
	JNZ    again
	MOVE   w, top
	CUT(top)
	NEXT

HANDLER(is)
	MOVBLZX -1(pc), CX
	FILL(CX, t)
	OR      t, top, top
	MOVBLZX -3(pc), CX
	MOVBLZX -2(pc), DX
	OUTSIDE(top, CX, DX)
	FALSEHOOD(t)
	NEXT

// CHANGE_CASE flips the bit that tells the cases apart, in the letters from first to last.
#define CHANGE_CASE(first, last) \
	MOVL    $first, CX; \
	MOVL    $last, DX; \
	OUTSIDE(top, CX, DX); \
	VPSUBD  ones, t, t; \
	VPSLLD  $5, t, t; \
	XOR     t, top, top

HANDLER(upper)
	CHANGE_CASE('a', 'z')
	NEXT

HANDLER(lower)
	CHANGE_CASE('A', 'Z')
	NEXT

HANDLER(not)
	EQUAL(zero, top, t)
	TRUTH(t)
	NEXT

HANDLER(absolute)
	VPABSD top, top
	CUT(top)
	NEXT

// Expressions with two operands.

#define OPERATOR(instruction) POP(t); instruction top, t, top

HANDLER(add)
	OPERATOR(VPADDD)
	CUT(top)
	NEXT

HANDLER(subtract)
	OPERATOR(VPSUBD)
	CUT(top)
	NEXT

HANDLER(multiply)
	OPERATOR(VPMULLD)
	CUT(top)
	NEXT

HANDLER(divide)
	DIVIDE
	XOR v, t, top
	CUT(top)
	NEXT

HANDLER(remainder)
	DIVIDE
	XOR    v, u, u
	AND    v, top, top
	VPADDD u, top, top
	CUT(top)
	NEXT

HANDLER(min)
	OPERATOR(VPMINSD)
	NEXT

HANDLER(max)
	OPERATOR(VPMAXSD)
	NEXT

HANDLER(and)
	OPERATOR(AND)
	NEXT

HANDLER(or)
	OPERATOR(OR)
	NEXT

HANDLER(xor)
	OPERATOR(XOR)
	NEXT

HANDLER(equal)
	POP(t)
	EQUAL(t, top, t)
	TRUTH(t)
	NEXT

HANDLER(unequal)
	POP(t)
	EQUAL(t, top, t)
	FALSEHOOD(t)
	NEXT

HANDLER(less)
	POP(t)
	LESS(t, top, t)
	TRUTH(t)
	NEXT

HANDLER(atMost)
	POP(t)
	LESS(top, t, t)
	FALSEHOOD(t)
	NEXT

// Statements. One that takes a value leaves the stack empty.

#define TAKE SUBQ $ROW, values

HANDLER(set)
	TAKE
	SHLQ $6, arg
	MOVE state_variables(DI)(arg*1), t
	BLEND(active, top, t)
	MOVE t, state_variables(DI)(arg*1)
	NEXT

HANDLER(print)
	TAKE
	ANY(active)
	JZ   done
	AND  S(state_printMask), top, x
	MOVE active, who
	PRINT
done:
	NEXT

// y is the place value of the next digit, and z the mask of the lanes that have one.
HANDLER(printDecimal)
	TAKE
	LESS(top, zero, who)
	AND     active, who, who
	ANY(who)
	JZ      digits
	MOVL    $'-', CX
	FILL(CX, x)
	PRINT
digits:
	MOVE    S(state_one), y
	MOVE    S(state_ten), w
	MOVE    top, u
moreDigits:
	QUOTIENT(u, w, u)
	EQUAL(zero, u, t)
	WITHOUT active, t, t
	VPMULLD w, y, v
	BLEND(t, v, y)
	ANY(t)
	JNZ     moreDigits
	MOVE    active, z
nextDigit:
	QUOTIENT(top, y, x)
	VPMULLD y, x, t
	VPSUBD  t, top, top
	VPABSD  x, x
	MOVL    $'0', CX
	FILL(CX, t)
	VPADDD  t, x, x
	MOVE    z, who
	PRINT
	MOVE    S(state_ten), w
	QUOTIENT(y, w, y)
	LESS(zero, y, t)
	AND     t, z, z
	ANY(z)
	JNZ     nextDigit
	NEXT

HANDLER(say)
	LEAQ (pc)(arg*4), DX
again:
	ANY(active)
	JZ   done
	VPBROADCASTD (pc), x
	MOVE active, who
	PRINT
	ADDQ $4, pc
	CMPQ pc, DX
	JB   again
done:
	MOVQ DX, pc
	NEXT

HANDLER(if)
	TAKE
	ADDQ    $branch__size, branchTop
	MOVE    active, branch_outer(branchTop)
	EQUAL(zero, top, t)
	AND     active, t, u
	MOVE    u, branch_otherwise(branchTop)
	WITHOUT active, t, active
	NEXT

HANDLER(else)
	MOVE branch_otherwise(branchTop), active
	NEXT

HANDLER(endIf)
	AND  branch_outer(branchTop), running, active
	AND  F(frame_inside), active, active
	SUBQ $branch__size, branchTop
	NEXT

HANDLER(while)
	VPSRLD $1, ones, t
	ENTER_LOOP

HANDLER(do)
	TAKE
	EQUAL(zero, top, t)
	WITHOUT active, t, active
	MOVE    active, F(frame_inside)
	NEXT

HANDLER(repeat)
	TAKE
	MOVE top, t
	ENTER_LOOP

HANDLER(each)
	SARQ $1, arg
	SEQUENCE
	MOVE (CX), u
	MOVE ROW(CX), t
	ENTER_LOOP

HANDLER(eachText)
	SARQ $1, arg
	SEQUENCE
	MOVE (const_partsStartRow*ROW)(CX), u
	MOVE (const_partsRow*ROW)(CX), t
	ENTER_LOOP

HANDLER(endLoop)
	WHO_GOES_ON
	ANY(active)
	JZ   leave
	MOVQ F(frame_body), pc
	JMP  beginPass<>(SB)
leave:
	AND  F(frame_outer), running, active
	SUBQ $frame__size, frameTop
	NEXT

// beginPass takes fuel from the active lanes, and sets the loop's index and item.
HANDLER(beginPass)
	MOVE    S(state_fuel), t
	EQUAL(zero, t, u)
	AND     active, u, u
	WITHOUT running, u, running
	WITHOUT active, u, active
	OR      S(state_starved), u, u
	MOVE    u, S(state_starved)
	VPADDD  active, t, t
	MOVE    t, S(state_fuel)
	MOVE    active, F(frame_inside)

	MOVE   F(frame_passes), t
	VPSUBD ones, t, u
	MOVE   u, F(frame_passes)
	MOVL   F(frame_gene), CX
	TESTL  $0x100, CX
	JZ     forwards
	MOVE   F(frame_limit), t
	VPSUBD u, t, t
forwards:
	MOVE   t, u
	CUT(u)
	MOVE   u, F(frame_index)
	CMPB   CX, $const_opEach
	JE     word
	CMPB   CX, $const_opEachText
	JE     text
	VPSUBD ones, t, t
	CUT(t)
	MOVE   t, F(frame_item)
	NEXT
word:
	VPSLLD $4, t, t
	VPADDD F(frame_source), t, t
	TESTL  $0x80000100, CX
	JNZ    scattered
	MOVE   t, F(frame_item) // forwards through an input column, all lanes are in one row
	MOVL   F(frame_item), CX
	MOVE   (rows)(CX*4), u
	MOVE   u, F(frame_item)
	NEXT
scattered:
	GATHER(active, t, u)
	MOVE   u, F(frame_item)
	NEXT
text:
	VPSLLD $5, t, t
	VPADDD F(frame_source), t, t
	GATHER(active, t, u)
	MOVE   u, F(frame_textStart)
	VPADDD S(state_nextItem), t, t
	GATHER(active, t, u)
	MOVE   u, F(frame_textLength)
	MOVE   u, F(frame_item)
	NEXT

HANDLER(break)
	WITHOUT F(frame_inside), active, t
	MOVE    t, F(frame_inside)
	MOVE    zero, active
	NEXT

HANDLER(stop)
	WITHOUT running, active, running
	MOVE    zero, active
	NEXT

// The handlers, in the order of gene.Op.
#define ENTRY(op, name) DATA table<>+(8*op)(SB)/8, $name<>(SB)

ENTRY(0, constant)
ENTRY(1, variable)
ENTRY(2, index)
ENTRY(3, item)
ENTRY(4, length)
ENTRY(5, sum)
ENTRY(6, least)
ENTRY(7, greatest)
ENTRY(8, printed)
ENTRY(9, read)
ENTRY(10, at)
ENTRY(11, fromEnd)
ENTRY(12, count)
ENTRY(13, find)
ENTRY(14, lookup)
ENTRY(15, is)
ENTRY(16, upper)
ENTRY(17, lower)
ENTRY(18, not)
ENTRY(19, absolute)
ENTRY(20, add)
ENTRY(21, subtract)
ENTRY(22, multiply)
ENTRY(23, divide)
ENTRY(24, remainder)
ENTRY(25, min)
ENTRY(26, max)
ENTRY(27, and)
ENTRY(28, or)
ENTRY(29, xor)
ENTRY(30, equal)
ENTRY(31, unequal)
ENTRY(32, less)
ENTRY(33, atMost)
ENTRY(34, set)
ENTRY(35, print)
ENTRY(36, printDecimal)
ENTRY(37, if)
ENTRY(38, do)
ENTRY(39, repeat)
ENTRY(40, each)
ENTRY(41, eachText)
ENTRY(42, while)
ENTRY(43, else)
ENTRY(44, endIf)
ENTRY(45, endLoop)
ENTRY(46, break)
ENTRY(47, stop)
ENTRY(48, say)
ENTRY(49, endColumn)
GLOBL table<>(SB), RODATA, $(8*50)
