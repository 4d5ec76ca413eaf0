using System.Text.RegularExpressions;

namespace Coterie.Formats.Attributes;

/// <summary>What a file has declared of a value.</summary>
internal enum CellKind : byte
{
    Untyped,
    Text,
    List,
}

/// <summary>Looks at all values of one attribute, to guess its type and how they are spelt.</summary>
internal sealed partial class ColumnSurvey(string name, string? termSeparator)
{
    private const int MostRemembered = 4096;

    private readonly HashSet<double> _wholeNumbers = [];
    private readonly Separator[] _separators = termSeparator is null ? [new(";"), new("|"), new(",")] : [new(termSeparator)];
    private readonly string[] _words = [.. Word().Matches(name).Select(word => word.Value.ToLowerInvariant())];
    private long _numbers;
    private long _missing;
    private long _lists;
    private bool _hasFraction;
    private bool _isText;
    private bool _isList;

    public string Name => name;

    public long Filled { get; private set; }

    /// <summary>The first value that is no number with a decimal point.</summary>
    public (string Text, long Line)? NotWithPoint { get; private set; }

    public (string Text, long Line)? NotWithComma { get; private set; }

    /// <summary>The first value that is one number with a decimal point and another with a decimal comma, as 1,234 is.</summary>
    public (string Text, long Line)? Ambiguous { get; private set; }

    public bool AreNumbers => _numbers > 0 && !_isText && !_isList && (NotWithPoint is null || NotWithComma is null);

    public bool AreMostlyNumbers => !_isText && _numbers > 0.7 * (Filled - _missing);

    /// <summary>Whether they are whole numbers that stand for groups: few, repeated and counted from about 0, or in a column that is named so.</summary>
    public bool AreCodes => AreNumbers && !_hasFraction && (GroupWord().IsMatch(_words.LastOrDefault() ?? "")
        || (_wholeNumbers.Count < MostRemembered && _numbers >= 2 * _wholeNumbers.Count && _wholeNumbers.Min() is >= -1 and <= 1 and var least
            && _wholeNumbers.Max() - least + 1 <= 1.25 * _wholeNumbers.Count && !_words.Any(QuantityWord().IsMatch)));

    /// <summary>The separator that the most values have, if any has one.</summary>
    public string? TermSeparator => _separators.Where(separator => separator.Cells > 0).MaxBy(separator => (separator.Text != ",", separator.Cells))?.Text;

    public ColumnType Guess => AreNumbers ? AreCodes ? ColumnType.Discrete : ColumnType.Numeric : AreTerms ? ColumnType.Terms : ColumnType.Discrete;

    // Commas stand in names and places, and a semicolon in any sentence, so they alone do not make a set.
    private bool AreTerms => _isList || (_lists > 0 && _lists + _missing == Filled) || _separators.Any(separator => separator.Cells > 0
        && (termSeparator is not null || _words.Any(TermsWord().IsMatch) || (separator.Text != "," && separator.Recurs && 20 * separator.Cells >= Filled)));

    /// <summary>The first values are remembered, whole and as terms, for each separator.</summary>
    public long MemoryToAdd(string text) => Filled < MostRemembered ? _separators.Length * InputFile.SizeOf(text) : 0;

    public void Add(string text, CellKind kind, long line)
    {
        Filled++;
        _isList |= kind == CellKind.List;
        if (NumberCells.IsMissing(text))
        {
            _missing++;
            return;
        }

        _isText |= kind == CellKind.Text || NumberCells.IsCode(text);
        AddAsNumber(text, line);
        if (TermList.IsList(text))
        {
            _lists++;
        }
        else if (NotWithPoint is not null || termSeparator is not null)
        {
            Array.ForEach(_separators, separator => separator.Add(text));
        }
    }

    private void AddAsNumber(string text, long line)
    {
        double? withPoint = NumberCells.Parse(text, commaIsDecimal: false);
        double? withComma = NotWithComma is not null ? null : text.AsSpan().ContainsAny(".,") ? NumberCells.Parse(text, commaIsDecimal: true) : withPoint;
        NotWithPoint ??= withPoint is null ? (text, line) : null;
        NotWithComma ??= withComma is null ? (text, line) : null;
        Ambiguous ??= withPoint is not null && withComma is not null && withPoint != withComma ? (text, line) : null;
        if ((withPoint ?? withComma) is { } number)
        {
            _numbers++;
            _hasFraction |= !double.IsInteger(number);
            if (!_hasFraction && _wholeNumbers.Count < MostRemembered)
            {
                _wholeNumbers.Add(number);
            }
        }
    }

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Word();

    [GeneratedRegex("^(id|key|code|zip|postcode|class|group|cluster|community|partition|department|dept|type|kind|category|label|team|party|club|region)$")]
    private static partial Regex GroupWord();

    [GeneratedRegex("^(age|count|number|num|n|total|degree|score|size|weight|amount|rank|rating|length|distance|years?|months|days|hours|tenure)$")]
    private static partial Regex QuantityWord();

    [GeneratedRegex("^(keywords?|tags|terms|topics|genres|interests|skills|categories|hobbies|subjects|labels|groups|languages|roles)$")]
    private static partial Regex TermsWord();

    private sealed class Separator(string text)
    {
        private readonly Dictionary<string, string> _firstCellOfTerm = [];

        public string Text => text;

        public long Cells { get; private set; }

        /// <summary>Whether some term stands in two different values.</summary>
        public bool Recurs { get; private set; }

        public void Add(string cell)
        {
            Cells += cell.Contains(text, StringComparison.Ordinal) ? 1 : 0;
            if (!Recurs && _firstCellOfTerm.Count < MostRemembered)
            {
                foreach (string term in TermList.Split(cell, text).Take(MostRemembered))
                {
                    Recurs |= !_firstCellOfTerm.TryAdd(term, cell) && _firstCellOfTerm[term] != cell;
                }
            }
        }
    }
}
