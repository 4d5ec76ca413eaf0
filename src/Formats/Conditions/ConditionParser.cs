namespace Coterie.Formats.Conditions;

/// <summary>
/// Reads a <see cref="Condition"/> by recursive descent:
/// <code>
/// alternatives = conjunction { "or" conjunction }
/// conjunction  = factor { "and" factor }
/// factor       = "not" factor | "(" alternatives ")" | comparison
/// comparison   = column sign value | column [ "not" ] "in" "(" value { "," value } ")"
/// </code>
/// </summary>
internal sealed class ConditionParser(ConditionTokenizer tokens)
{
    private const int DeepestNesting = 64;

    private readonly List<ComparedColumn> _columns = [];

    public Condition Parse()
    {
        Predicate<object?[]> test = ReadAlternatives(depth: 0);
        return tokens.Current.Kind == ConditionTokenKind.End
            ? new(_columns, test)
            : throw tokens.Expected("'and' or 'or'; a value with blanks or signs goes in quotes");
    }

    private Predicate<object?[]> ReadAlternatives(int depth)
    {
        Predicate<object?[]> first = ReadConjunction(depth);
        while (tokens.TryTake("or"))
        {
            first = Either(first, ReadConjunction(depth));
        }

        return first;

        static Predicate<object?[]> Either(Predicate<object?[]> left, Predicate<object?[]> right) => cells => left(cells) || right(cells);
    }

    private Predicate<object?[]> ReadConjunction(int depth)
    {
        Predicate<object?[]> first = ReadFactor(depth);
        while (tokens.TryTake("and"))
        {
            first = Both(first, ReadFactor(depth));
        }

        return first;

        static Predicate<object?[]> Both(Predicate<object?[]> left, Predicate<object?[]> right) => cells => left(cells) && right(cells);
    }

    private Predicate<object?[]> ReadFactor(int depth)
    {
        if (depth > DeepestNesting)
        {
            throw tokens.Error($"is nested more than {DeepestNesting} deep");
        }

        if (tokens.TryTake("not"))
        {
            Predicate<object?[]> negated = ReadFactor(depth + 1);
            return cells => !negated(cells);
        }

        if (!tokens.TryTake("("))
        {
            return ReadComparison();
        }

        Predicate<object?[]> inner = ReadAlternatives(depth + 1);
        return tokens.TryTake(")") ? inner : throw tokens.Expected("'and', 'or' or ')'");
    }

    private Predicate<object?[]> ReadComparison()
    {
        int column = ReadColumn();
        Predicate<object> test = ReadRelation(_columns[column]);
        return cells => cells[column] is { } cell and not ("" or string[] { Length: 0 }) && test(cell);
    }

    private int ReadColumn()
    {
        ConditionToken name = ReadText("a name to compare, as in kind = merchant");
        int known = _columns.FindIndex(column => column.Name.Equals(name.Text, StringComparison.OrdinalIgnoreCase));
        if (known >= 0)
        {
            return known;
        }

        _columns.Add(new(name.Text, name.Start + 1, []));
        return _columns.Count - 1;
    }

    /// <summary>What follows a column, as a test of a cell that is not empty.</summary>
    private Predicate<object> ReadRelation(ComparedColumn column)
    {
        bool isNegated = tokens.TryTake("not");
        if (tokens.TryTake("in"))
        {
            return IsAmong(ReadList(column), isNegated);
        }

        if (isNegated)
        {
            throw tokens.Expected("'in'");
        }

        Predicate<int> accepts = (tokens.Current.Kind == ConditionTokenKind.Sign ? tokens.Current.Text : "") switch
        {
            "=" or "==" or "!=" or "<>" => IsEqual,
            "<" => order => order < 0,
            "<=" => order => order <= 0,
            ">" => order => order > 0,
            ">=" => order => order >= 0,
            _ => throw tokens.Expected("one of =, !=, <, <=, >, >= and in"),
        };
        isNegated = tokens.Take().Text is "!=" or "<>";
        Literal value = ReadValue(column);
        return cell => value.Admits(cell, accepts) != isNegated;
    }

    private List<Literal> ReadList(ComparedColumn column)
    {
        if (!tokens.TryTake("("))
        {
            throw tokens.Expected("a list in brackets, as in (merchant, bank)");
        }

        List<Literal> values = [ReadValue(column)];
        while (tokens.TryTake(","))
        {
            values.Add(ReadValue(column));
        }

        return tokens.TryTake(")") ? values : throw tokens.Expected("',' or ')'; a value with blanks or signs goes in quotes");
    }

    private Literal ReadValue(ComparedColumn column)
    {
        Literal value = new(ReadText("a value"));
        column.Values.Add(value);
        return value;
    }

    private ConditionToken ReadText(string wanted) =>
        tokens.Current.Kind is ConditionTokenKind.Word or ConditionTokenKind.Quoted ? tokens.Take() : throw tokens.Expected(wanted);

    private static Predicate<object> IsAmong(List<Literal> values, bool isNegated) => cell =>
    {
        // A lambda here would be allocated for each row.
        foreach (Literal value in values)
        {
            if (value.Admits(cell, IsEqual))
            {
                return !isNegated;
            }
        }

        return isNegated;
    };

    private static bool IsEqual(int order) => order == 0;
}
