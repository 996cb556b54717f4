// The syntax of Modelica 3.6. It is wider than the subset that qssc compiles, so that the rest
// can be refused by name. Two liberties come from µ-Modelica: a sign may follow an operator
// (a + -b), and `reinit` and friends are ordinary calls.
grammar Modelica;

file: ('within' name? ';')? ('final'? classDefinition ';')* EOF;

classDefinition: encapsulated='encapsulated'? partial='partial'? classKind classBody;

classKind
  : 'class' | 'model' | 'block' | 'type' | 'package'
  | 'expandable'? 'connector'
  | ('pure' | 'impure')? 'function'
  | 'operator' ('record' | 'function')?
  | 'record'
  ;

classBody
  : extension='extends'? first=IDENT classModification? description composition 'end' last=IDENT
  | first=IDENT '=' shortClass comment
  ;

shortClass
  : ('input' | 'output')? name subscripts? classModification?
  | 'enumeration' '(' (IDENT comment (',' IDENT comment)* | ':')? ')'
  | 'der' '(' name (',' IDENT)+ ')'
  ;

composition: part* ;

part
  : element ';'
  | visibility=('public' | 'protected')
  | section
  | external
  | annotation ';'
  ;

section
  : initial='initial'? 'equation' (equation ';')*
  | initial='initial'? algorithm='algorithm' (statement ';')*
  ;

external: 'external' STRING? ((reference '=')? name '(' (expression (',' expression)*)? ')')? annotation? ';';

element
  : importClause
  | extendsClause
  | elementPrefix* (classDefinition | componentClause) constraint?
  ;

constraint: 'constrainedby' name classModification? comment;

elementPrefix: 'redeclare' | 'final' | 'inner' | 'outer' | 'replaceable';

importClause: 'import' (alias=IDENT '=' name | name ('.*' | '.' '*' | '.' '{' members+=IDENT (',' members+=IDENT)* '}')?) comment;

extendsClause: 'extends' name classModification? annotation?;

componentClause: typePrefix* name subscripts? declaration (',' declaration)*;

typePrefix: 'flow' | 'stream' | 'discrete' | 'parameter' | 'constant' | 'input' | 'output';

declaration: IDENT subscripts? modification? ('if' expression)? comment;

modification: classModification ('=' expression)? | ('=' | ':=') (expression | 'break');

classModification: '(' (argument (',' argument)*)? ')';

argument
  : each='each'? isFinal='final'? name modification? description
  | ('redeclare' each='each'? isFinal='final'? 'replaceable'? | each='each'? isFinal='final'? 'replaceable')
    (classDefinition | typePrefix* name subscripts? declaration) constraint?
  | 'break' IDENT
  ;

equation: (ifEquation | forEquation | whenEquation | connectEquation | simple ('=' expression)?) comment;

connectEquation: 'connect' '(' reference ',' reference ')';

ifEquation: 'if' expression 'then' equations ('elseif' expression 'then' equations)* ('else' equations)? 'end' 'if';

forEquation: 'for' iterators 'loop' equations 'end' 'for';

whenEquation: 'when' expression 'then' equations ('elsewhen' expression 'then' equations)* 'end' 'when';

equations: (equation ';')*;

statement
  : (ifStatement | forStatement | whileStatement | whenStatement | jump=('break' | 'return')
    | primary (':=' expression)?) comment
  ;

ifStatement: 'if' expression 'then' statements ('elseif' expression 'then' statements)* ('else' statements)? 'end' 'if';

forStatement: 'for' iterators 'loop' statements 'end' 'for';

whileStatement: 'while' expression 'loop' statements 'end' 'while';

whenStatement: 'when' expression 'then' statements ('elsewhen' expression 'then' statements)* 'end' 'when';

statements: (statement ';')*;

iterators: iterator (',' iterator)*;

iterator: IDENT ('in' expression)?;

expression
  : simple
  | 'if' expression 'then' expression ('elseif' expression 'then' expression)* 'else' expression
  ;

simple: disjunction (':' disjunction (':' disjunction)?)?;

disjunction: conjunction ('or' conjunction)*;

conjunction: relation ('and' relation)*;

relation: not='not'? sum (op=('<' | '<=' | '>' | '>=' | '==' | '<>') sum)?;

sum: term (ops+=('+' | '-' | '.+' | '.-') term)*;

term: factor (ops+=('*' | '/' | '.*' | './') factor)*;

factor: sign=('+' | '-')? primary (op=('^' | '.^') exponentSign=('+' | '-')? primary)?;

primary
  : NUMBER
  | STRING
  | truth=('true' | 'false')
  | reference arguments?
  | keyword=('der' | 'initial' | 'pure') arguments
  | open='(' slot (',' slot)* ')' subscripts?
  | open='[' row (';' row)* ']'
  | open='{' (expression ('for' iterators | (',' expression)*))? '}'
  | end='end'
  ;

slot: expression?;

row: expression (',' expression)*;

arguments: '(' (callArgument ('for' iterators | (',' callArgument)*))? ')';

callArgument: (IDENT '=')? (expression | 'function' name arguments);

reference: '.'? IDENT subscripts? ('.' IDENT subscripts?)*;

name: '.'? IDENT ('.' IDENT)*;

subscripts: '[' subscript (',' subscript)* ']';

subscript: ':' | expression;

comment: description annotation?;

description: (STRING ('+' STRING)*)?;

annotation: 'annotation' classModification;

IDENT: [a-zA-Z_] [a-zA-Z_0-9]* | '\'' (~['\\\r\n] | '\\' .)+ '\'';
NUMBER: ([0-9]+ ('.' [0-9]*)? | '.' [0-9]+) ([eE] [+-]? [0-9]+)?;
STRING: '"' (~["\\] | '\\' .)* '"';
SPACE: [ \t\r\n\f\u00A0\uFEFF\u001A]+ -> skip;
LINE_COMMENT: '//' ~[\r\n]* -> skip;
BLOCK_COMMENT: '/*' .*? '*/' -> skip;
OPEN_COMMENT: '/*';
STRAY: .;
