import { EmbeddedActionsParser, type IParserConfig, type IToken, type ParserMethod, type TokenType } from 'chevrotain';
import type { Declared, Expression, Routine, Statement, Token } from './ast.ts';
import * as build from './build-ast.ts';
import { T } from './lexer.ts';
import { TYPE_TESTS } from './runtime/types.ts';
import { ProgramError, type Source } from './source.ts';

/**
 * The rules for expressions. Chevrotain first runs each rule once with dummy tokens to learn the grammar, so whatever
 * inspects a result goes inside `ACTION`. Operators are matched as a flat list and arranged afterwards, since a rule for
 * each level of precedence would slow every start.
 */
export abstract class ExpressionGrammar extends EmbeddedActionsParser {
  protected source: Source = { text: '' };
  protected abstract block: ParserMethod<[], Statement[]>;

  constructor(config: IParserConfig) {
    super(Object.values(T), config);
  }

  protected tokenOf({ image, startOffset }: IToken): Token {
    return { text: image, at: { source: this.source, offset: startOffset } };
  }

  /** Consumes a token. `index` tells apart the uses of one type in one rule. */
  protected take(type: TokenType, index = 0): Token {
    return this.tokenOf(this.consume(index, type));
  }

  /** Items with commas between them, and perhaps one after the last. */
  protected commaList<Item>(index: number, item: () => Item): Item[] {
    const items: Item[] = [];
    let wantsMore = true;
    this.many(index, {
      GATE: () => wantsMore,
      DEF: () => {
        items.push(item());
        wantsMore = this.option(index, () => this.consume(index, T[','])) !== undefined;
      },
    });
    return items;
  }

  protected expression: ParserMethod<[], Expression> = this.RULE('expression', (): Expression => {
    const items: (Expression | Token)[] = [];
    const term = (index: number): void => {
      this.many(index, () => items.push(this.take(T.operator, index)));
      items.push(this.subrule(index, this.operand));
    };
    term(0);
    this.many(1, () => {
      items.push(this.take(T.operator, 1));
      term(2);
    });
    const condition = this.ACTION(() => build.applyPrecedence(items));
    const ternary = this.OPTION((): Expression => {
      const token = this.take(T['?']);
      const whenTrue = this.SUBRULE(this.expression);
      this.CONSUME(T[':']);
      return { ...token, kind: 'ternary', condition, whenTrue, whenFalse: this.SUBRULE1(this.expression) };
    });
    return ternary ?? condition;
  });

  private operand = this.RULE('operand', (): Expression => {
    let base = this.SUBRULE(this.primary);
    this.MANY(() => {
      const open = this.take(T['[']);
      const from = this.OPTION(() => this.SUBRULE(this.expression));
      const slice = this.OPTION1((): Expression => {
        this.CONSUME(T[':']);
        return { ...open, kind: 'slice', base, from, to: this.OPTION2(() => this.SUBRULE1(this.expression)) };
      });
      this.CONSUME(T[']']);
      base = slice ?? this.ACTION(() => build.indexNode(open, base, from));
    });
    return base;
  });

  private leaf(type: TokenType, make: (token: Token) => Expression): { ALT: () => Expression } {
    return {
      ALT: () => {
        const token = this.take(type);
        return this.ACTION(() => make(token));
      },
    };
  }

  private primary: ParserMethod<[], Expression> = this.RULE('primary', () =>
    this.OR<Expression>({
      ERR_MSG: 'a value',
      DEF: [
        this.leaf(T.variable, build.variableNode),
        this.leaf(T.number, build.numberNode),
        this.leaf(T.string, build.stringNode),
        this.leaf(T.bytes, build.bytesNode),
        this.leaf(T.constant, build.constantNode),
        {
          ALT: () => {
            const token = this.take(T.name);
            const args = this.OPTION(() => this.SUBRULE(this.argumentList));
            return args ? { ...token, kind: 'call', args } : { ...token, kind: 'local' };
          },
        },
        {
          ALT: () => {
            const open = this.take(T.indirect);
            const name = this.SUBRULE(this.expression);
            this.CONSUME(T[']']);
            return this.ACTION(() => build.indirectNode(open, name));
          },
        },
        { ALT: () => ({ ...this.tokenOf(this.LA(1)), kind: 'group', items: this.SUBRULE1(this.argumentList) }) },
        {
          ALT: () => {
            const open = this.take(T['[']);
            const items = this.commaList(1, () => this.SUBRULE1(this.expression));
            this.CONSUME1(T[']']);
            return { ...open, kind: 'array', items };
          },
        },
        {
          ALT: () => {
            const open = this.take(T['{']);
            const entries = this.commaList(2, (): [Expression, Expression] => {
              const key = this.SUBRULE2(this.expression);
              this.CONSUME(T[':']);
              return [key, this.SUBRULE3(this.expression)];
            });
            this.CONSUME(T['}']);
            return { ...open, kind: 'map', entries };
          },
        },
        { ALT: () => ({ ...this.take(T.func), ...this.SUBRULE(this.routine), kind: 'lambda' }) },
      ],
    }),
  );

  protected argumentList = this.RULE('argumentList', (): Expression[] => {
    this.CONSUME(T['(']);
    const args = this.commaList(0, () => this.SUBRULE(this.expression));
    this.CONSUME(T[')']);
    return args;
  });

  protected declared = this.RULE('declared', (): Declared => {
    const type = this.OPTION(() => this.take(T.type));
    return { type, local: { ...this.take(T.name), kind: 'local' } };
  });

  protected routine = this.RULE('routine', (): Routine => {
    this.CONSUME(T['(']);
    const parameters = this.commaList(0, () => this.SUBRULE(this.declared));
    this.CONSUME(T[')']);
    const returnType = this.OPTION1(() => {
      this.CONSUME(T[':']);
      const type = this.take(T.name);
      this.ACTION(() => {
        if (!Object.hasOwn(TYPE_TESTS, type.text)) throw new ProgramError(type.at, `there is no type "${type.text}"`);
      });
      return type;
    });
    return { parameters, returnType, body: this.SUBRULE(this.block) };
  });
}
