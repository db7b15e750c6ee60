#include "problem/expression/parse.h"

#include "base/memory.h"
#include "problem/expression/functions.h"
#include "text/decode.h"

#include <math.h>
#include <string.h>

typedef struct parser {
    afc_lexer in;
    afc_terms *terms;
    afc_resolver resolver;
    int depth;
} parser;

static const char VARIABLES[] = "xyztu";

static afc_term conditional(parser *p);
static afc_term unary(parser *p);

static const char *variable_named(const char *name) {
    return strlen(name) == 1 ? strchr(VARIABLES, *name) : NULL;
}

static bool is_pi(const char *name) {
    return strcasecmp(name, "pi") == 0 || strcmp(name, "\u03c0") == 0;
}

bool afc_is_free_name(const char *name) {
    return name[afc_name_length(name)] == '\0' && !variable_named(name) && !is_pi(name);
}

/* The term that these return only lets the rules finish. */
static afc_term stop(parser *p) {
    afc_lex_stop(&p->in);
    return AFC_ONE;
}

static afc_term fail(parser *p, const char *cause) {
    afc_lex_fail(&p->in, cause);
    return AFC_ONE;
}

static bool sees(parser *p, const char *token) { return afc_lex_sees(&p->in, token); }
static bool accept(parser *p, const char *token) { return afc_lex_accept(&p->in, token); }

static afc_term apply(afc_terms *terms, const afc_builtin *function, const afc_term arguments[3]) {
    if (function->call) {
        return afc_term_call(terms, (int32_t)(function - AFC_FUNCTIONS), arguments[0]);
    }
    return function->formula ? afc_term_formula(terms, function->formula, arguments)
                             : afc_term_binary(terms, AFC_OP_ATAN2, arguments[0], arguments[1]);
}

static afc_term call(parser *p, const char *name) {
    const afc_builtin *function = afc_builtin_named(name, p->in.error);
    if (!function) {
        return stop(p);
    }
    afc_term arguments[3] = {conditional(p), AFC_ZERO, AFC_ZERO};
    bool doubtful = false; /* max(0,5, x) could have two arguments or three */
    for (int k = 1; k < function->arity; k++) {
        doubtful = doubtful || afc_lex_sees_decimal_comma(&p->in);
        afc_lex_expect(&p->in, ",", "the function needs more arguments");
        arguments[k] = conditional(p);
    }
    afc_term value = apply(p->terms, function, arguments);
    while (function->folds && sees(p, ",")) {
        if (doubtful || afc_lex_sees_decimal_comma(&p->in)) {
            return fail(p, "write a decimal point, not a decimal comma, or else a space after "
                           "each comma");
        }
        p->in.at++;
        value = apply(p->terms, function, (afc_term[3]){value, conditional(p)});
    }
    afc_lex_expect(&p->in, ")",
                   sees(p, ",") ? "the function has too many arguments" : "a ')' is missing");
    return value;
}

static afc_term named(parser *p, const char *name) {
    if (variable_named(name)) {
        return (afc_term)(variable_named(name) - VARIABLES);
    }
    if (is_pi(name)) {
        return afc_term_constant(p->terms, M_PI);
    }
    if (accept(p, "(")) {
        return call(p, name);
    }
    const afc_term term = p->resolver.resolve(p->resolver.data, name, p->depth, p->in.error);
    return term == AFC_NO_TERM ? stop(p) : term;
}

static afc_term primary(parser *p) {
    if (accept(p, "(")) {
        const afc_term inner = conditional(p);
        afc_lex_expect(&p->in, ")", "a ')' is missing");
        return inner;
    }
    double number = 0;
    if (afc_lex_number(&p->in, &number)) {
        return afc_term_constant(p->terms, number);
    }
    const size_t length = afc_name_length(p->in.at);
    if (length == 0) {
        return fail(p, "expected a number, a name or '('");
    }
    char *name = afc_strndup(p->in.at, length);
    p->in.at += length;
    const afc_term term = named(p, name);
    afc_free(name);
    return term;
}

/* Every cycle of rules passes through here, which bounds the stack. */
static afc_term nested(parser *p, afc_term (*rule)(parser *)) {
    if (p->depth >= AFC_MAX_NESTING && !p->in.failed) {
        afc_error_set(p->in.error, AFC_BAD_INPUT, "nested deeper than the limit of %d levels",
                      AFC_MAX_NESTING);
        afc_lex_stop(&p->in);
    }
    if (p->in.failed) {
        return AFC_ONE;
    }
    p->depth++;
    const afc_term term = rule(p);
    p->depth--;
    return term;
}

static afc_term is_zero(parser *p, afc_term a) {
    return afc_term_binary(p->terms, AFC_OP_EQUAL, a, AFC_ZERO);
}

static afc_term unary(parser *p) {
    if (accept(p, "-")) {
        return afc_term_negate(p->terms, nested(p, unary));
    }
    if (accept(p, "+")) {
        return nested(p, unary);
    }
    if (accept(p, "!")) {
        return is_zero(p, nested(p, unary));
    }
    const afc_term base = primary(p);
    if (accept(p, "^") || accept(p, "**")) {
        return afc_term_binary(p->terms, AFC_OP_POWER, base, nested(p, unary));
    }
    return base;
}

static afc_term product(parser *p) {
    afc_term left = unary(p);
    while (sees(p, "*") || sees(p, "/")) {
        const afc_op op = *p->in.at++ == '*' ? AFC_OP_MULTIPLY : AFC_OP_DIVIDE;
        left = afc_term_binary(p->terms, op, left, unary(p));
    }
    return left;
}

static afc_term sum(parser *p) {
    afc_term left = product(p);
    while (sees(p, "+") || sees(p, "-")) {
        const afc_op op = *p->in.at++ == '+' ? AFC_OP_ADD : AFC_OP_SUBTRACT;
        left = afc_term_binary(p->terms, op, left, product(p));
    }
    return left;
}

typedef struct relation {
    const char *token;
    afc_op op;
    bool swapped;
    bool negated;
} relation;

static const relation *relation_ahead(parser *p) {
    static const relation RELATIONS[] = {
        {"<=", AFC_OP_LESS_EQUAL, false, false}, {">=", AFC_OP_LESS_EQUAL, true, false},
        {"<", AFC_OP_LESS, false, false},        {">", AFC_OP_LESS, true, false},
        {"==", AFC_OP_EQUAL, false, false},      {"!=", AFC_OP_EQUAL, false, true},
    };
    for (size_t k = 0; k < AFC_COUNT(RELATIONS); k++) {
        if (sees(p, RELATIONS[k].token)) {
            return &RELATIONS[k];
        }
    }
    return NULL;
}

static afc_term comparison(parser *p) {
    const afc_term left = sum(p);
    const relation *r = relation_ahead(p);
    if (!r) {
        return left;
    }
    accept(p, r->token);
    const afc_term right = sum(p);
    if (relation_ahead(p)) {
        return fail(p, "comparisons cannot be chained; write a < x && x < b");
    }
    const afc_term holds =
        afc_term_binary(p->terms, r->op, r->swapped ? right : left, r->swapped ? left : right);
    return r->negated ? is_zero(p, holds) : holds;
}

static afc_term truth(parser *p, afc_term a) {
    return afc_term_select(p->terms, a, AFC_ONE, AFC_ZERO);
}

static afc_term conjunction(parser *p) {
    afc_term left = comparison(p);
    while (accept(p, "&&")) {
        left = afc_term_select(p->terms, left, truth(p, comparison(p)), AFC_ZERO);
    }
    return left;
}

static afc_term disjunction(parser *p) {
    afc_term left = conjunction(p);
    while (accept(p, "||")) {
        left = afc_term_select(p->terms, left, AFC_ONE, truth(p, conjunction(p)));
    }
    return left;
}

static afc_term branches(parser *p) {
    const afc_term condition = disjunction(p);
    if (!accept(p, "?")) {
        return condition;
    }
    const afc_term if_true = conditional(p);
    afc_lex_expect(&p->in, ":", "the ':' of 'c ? a : b' is missing");
    return afc_term_select(p->terms, condition, if_true, conditional(p));
}

static afc_term conditional(parser *p) { return nested(p, branches); }

bool afc_terms_fit(const afc_terms *terms, afc_error *error) {
    return !terms->too_large ||
           AFC_FAIL(error, AFC_BAD_INPUT,
                    "the expressions and their derivatives pass the limit of %d operations",
                    AFC_MAX_TERMS);
}

afc_term afc_term_parse(afc_terms *terms, const char *text, afc_resolver resolver, int depth,
                        afc_error *error) {
    char *plain = afc_strdup(text);
    afc_text_untypeset(plain);
    parser p = {{plain, plain, false, error}, terms, resolver, depth};
    if (*afc_text_trim(plain) == '\0') {
        afc_error_set(error, AFC_BAD_INPUT, "the value is missing");
        stop(&p);
    }
    const afc_term term = conditional(&p);
    if (sees(&p, ")")) {
        fail(&p, "a '(' is missing");
    } else if (*p.in.at) {
        afc_lex_unexpected(&p.in,
                           *p.in.at == ',' ? "expected a single value" : "unexpected character");
    }
    afc_free(plain);
    return !p.in.failed && afc_terms_fit(terms, error) ? term : AFC_NO_TERM;
}

static afc_term argument(void *arguments, const char *name, int depth, afc_error *error) {
    (void)depth;
    (void)error;
    return ((const afc_term *)arguments)[name[0] - 'a'];
}

afc_term afc_term_formula(afc_terms *terms, const char *formula, const afc_term arguments[3]) {
    afc_error unused;
    parser p = {{formula, formula, false, &unused}, terms, {argument, (void *)arguments}, 0};
    return conditional(&p);
}
