#include "problem/expression/parse.h"

#include "base/memory.h"
#include "base/number.h"
#include "problem/expression/functions.h"
#include "text/decode.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* After a failure the parser stands at an empty text, so that every rule returns at once. */
typedef struct parser {
    afc_terms *terms;
    afc_resolver resolver;
    const char *text;
    const char *at;
    int depth;
    bool failed;
    afc_error *error;
} parser;

static const char VARIABLES[] = "xyztu";
static const char DIGITS[] = "0123456789";

static afc_term conditional(parser *p);
static afc_term unary(parser *p);

static bool is_digit(char c) { return isdigit((unsigned char)c); }

/* Bytes beyond ASCII count as letters, so that a parameter can be Greek. */
static size_t name_length(const char *text) {
    size_t n = 0;
    while (isalpha((unsigned char)text[n]) || text[n] == '_' || (unsigned char)text[n] > 127 ||
           (n > 0 && is_digit(text[n]))) {
        n++;
    }
    return n;
}

static const char *variable_named(const char *name) {
    return strlen(name) == 1 ? strchr(VARIABLES, *name) : NULL;
}

static bool is_pi(const char *name) {
    return strcasecmp(name, "pi") == 0 || strcmp(name, "\u03c0") == 0;
}

bool afc_is_free_name(const char *name) {
    return name[name_length(name)] == '\0' && !variable_named(name) && !is_pi(name);
}

const char *afc_decimal_comma(const char *text) {
    for (const char *comma = strchr(text, ','); comma; comma = strchr(comma + 1, ',')) {
        if (comma > text && is_digit(comma[-1]) && is_digit(comma[1])) {
            return comma;
        }
    }
    return NULL;
}

static afc_term stop(parser *p) {
    p->failed = true;
    p->at = "";
    return AFC_ONE;
}

static afc_term fail(parser *p, const char *cause) {
    if (!p->failed && *p->at) {
        afc_error_set(p->error, AFC_BAD_INPUT, "%s, at '%.40s'", cause, p->at);
    } else if (!p->failed) {
        afc_error_set(p->error, AFC_BAD_INPUT, "%s, at the end of the expression", cause);
    }
    return stop(p);
}

static bool sees(parser *p, const char *token) {
    p->at += strspn(p->at, " \t\r\n");
    return strncmp(p->at, token, strlen(token)) == 0;
}

static bool accept(parser *p, const char *token) {
    const bool seen = sees(p, token);
    p->at += seen ? strlen(token) : 0;
    return seen;
}

/* Names the likeliest reason why an expression cannot go on here. */
static void fail_unexpected(parser *p, const char *otherwise) {
    const char c = *p->at;
    if (c == ',' && p->at > p->text && afc_decimal_comma(p->at - 1) == p->at) {
        p->at--;
        fail(p, "write a decimal point, not a decimal comma");
    } else if (c == '=') {
        fail(p, "write '==' to compare");
    } else if (c == '&' || c == '|') {
        fail(p, "write '&&' for and, '||' for or, and abs(a) for |a|");
    } else if (c == ';' || c == '#') {
        fail(p, "components are separated by commas, and a comment needs a space before it");
    } else if (c == '(' || c == '.' || is_digit(c) || name_length(p->at) > 0) {
        fail(p, "an operator such as '*' is missing");
    } else {
        fail(p, otherwise);
    }
}

static void expect(parser *p, const char *token, const char *complaint) {
    if (!accept(p, token)) {
        fail_unexpected(p, complaint);
    }
}

static afc_term number(parser *p) {
    const char *end = p->at + strspn(p->at, DIGITS);
    if (*end == '.') {
        end += 1 + strspn(end + 1, DIGITS);
    }
    if (*end && strchr("eEdD", *end)) {
        const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
        end = is_digit(*exponent) ? exponent + strspn(exponent, DIGITS) : end;
    }
    char *digits = afc_strndup(p->at, (size_t)(end - p->at));
    double value = 0;
    const bool is_finite = afc_parse_real(digits, "a number", &value, p->error);
    afc_free(digits);
    if (!is_finite) {
        return fail(p, "the number is too large");
    }
    p->at = end;
    return afc_term_constant(p->terms, value);
}

static const afc_function *find_function(parser *p, const char *name) {
    for (const afc_function *function = AFC_FUNCTIONS; function->name; function++) {
        if (strcasecmp(function->name, name) == 0) {
            return function;
        }
    }
    afc_names known = {0};
    for (const afc_function *function = AFC_FUNCTIONS; function->name; function++) {
        afc_names_add(&known, function->name);
    }
    afc_error_unknown(p->error, "function", name, &known);
    afc_names_free(&known);
    return NULL;
}

static afc_term apply(afc_terms *terms, const afc_function *function, const afc_term arguments[3]) {
    if (function->call) {
        return afc_term_call(terms, (int32_t)(function - AFC_FUNCTIONS), arguments[0]);
    }
    return function->formula ? afc_term_formula(terms, function->formula, arguments)
                             : afc_term_binary(terms, AFC_OP_ATAN2, arguments[0], arguments[1]);
}

/* max(0,5, x) could have two arguments or three. */
static bool is_comma_between_digits(const parser *p) {
    return p->at[0] == ',' && is_digit(p->at[-1]) && is_digit(p->at[1]);
}

static afc_term call(parser *p, const char *name) {
    const afc_function *function = find_function(p, name);
    if (!function) {
        return stop(p);
    }
    afc_term arguments[3] = {conditional(p), AFC_ZERO, AFC_ZERO};
    bool doubtful = false;
    for (int k = 1; k < function->arity; k++) {
        doubtful = doubtful || is_comma_between_digits(p);
        expect(p, ",", "the function needs more arguments");
        arguments[k] = conditional(p);
    }
    afc_term value = apply(p->terms, function, arguments);
    while (function->folds && sees(p, ",")) {
        if (doubtful || is_comma_between_digits(p)) {
            return fail(p, "write a decimal point, not a decimal comma, or else a space after "
                           "each comma");
        }
        p->at++;
        value = apply(p->terms, function, (afc_term[3]){value, conditional(p)});
    }
    expect(p, ")", sees(p, ",") ? "the function has too many arguments" : "a ')' is missing");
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
    const afc_term term = p->resolver.resolve(p->resolver.data, name, p->depth, p->error);
    return term == AFC_NO_TERM ? stop(p) : term;
}

static afc_term primary(parser *p) {
    if (accept(p, "(")) {
        const afc_term inner = conditional(p);
        expect(p, ")", "a ')' is missing");
        return inner;
    }
    if (is_digit(p->at[0]) || (p->at[0] == '.' && is_digit(p->at[1]))) {
        return number(p);
    }
    const size_t length = name_length(p->at);
    if (length == 0) {
        return fail(p, "expected a number, a name or '('");
    }
    char *name = afc_strndup(p->at, length);
    p->at += length;
    const afc_term term = named(p, name);
    afc_free(name);
    return term;
}

/* Every cycle of rules passes through here, which bounds the stack. */
static afc_term nested(parser *p, afc_term (*rule)(parser *)) {
    if (p->depth >= AFC_MAX_NESTING && !p->failed) {
        afc_error_set(p->error, AFC_BAD_INPUT, "nested deeper than the limit of %d levels",
                      AFC_MAX_NESTING);
        stop(p);
    }
    if (p->failed) {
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
        const afc_op op = *p->at++ == '*' ? AFC_OP_MULTIPLY : AFC_OP_DIVIDE;
        left = afc_term_binary(p->terms, op, left, unary(p));
    }
    return left;
}

static afc_term sum(parser *p) {
    afc_term left = product(p);
    while (sees(p, "+") || sees(p, "-")) {
        const afc_op op = *p->at++ == '+' ? AFC_OP_ADD : AFC_OP_SUBTRACT;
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
    expect(p, ":", "the ':' of 'c ? a : b' is missing");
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
    parser p = {terms, resolver, plain, plain, depth, false, error};
    if (*afc_text_trim(plain) == '\0') {
        afc_error_set(error, AFC_BAD_INPUT, "the value is missing");
        stop(&p);
    }
    const afc_term term = conditional(&p);
    if (sees(&p, ")")) {
        fail(&p, "a '(' is missing");
    } else if (*p.at) {
        fail_unexpected(&p, *p.at == ',' ? "expected a single value" : "unexpected character");
    }
    afc_free(plain);
    return !p.failed && afc_terms_fit(terms, error) ? term : AFC_NO_TERM;
}

static afc_term argument(void *arguments, const char *name, int depth, afc_error *error) {
    (void)depth;
    (void)error;
    return ((const afc_term *)arguments)[name[0] - 'a'];
}

afc_term afc_term_formula(afc_terms *terms, const char *formula, const afc_term arguments[3]) {
    afc_error unused;
    parser p = {terms, {argument, (void *)arguments}, formula, formula, 0, false, &unused};
    return conditional(&p);
}
