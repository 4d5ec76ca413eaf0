using System.Text.RegularExpressions;

namespace Coterie.Formats.Attributes;

/// <summary>A value that a message may quote.</summary>
internal sealed record ExampleCell(string Text, long Line);

/// <summary>Looks at all values of one attribute, to guess its type and how they are spelt.</summary>
internal sealed partial class ColumnProfile(string name, string? termSeparator)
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
    public ExampleCell? NotWithPoint { get; private set; }

    /// <summary>The first value that is no number with a decimal comma.</summary>
    public ExampleCell? NotWithComma { get; private set; }

    /// <summary>The first value that is one number with a decimal point and another with a decimal comma, as 1,234 is.</summary>
    public ExampleCell? Ambiguous { get; private set; }

    /// <summary>The value from which on neither decimal mark fits all values, or null if one does.</summary>
    public ExampleCell? FirstNonNumber
    {
        get
        {
            if (NotWithPoint is null || NotWithComma is null)
            {
                return null;
            }

            return NotWithComma.Line > NotWithPoint.Line ? NotWithComma : NotWithPoint;
        }
    }

    /// <summary>Whether some value rules out a decimal mark.</summary>
    public bool ShowsDecimalMark => NotWithPoint is not null || NotWithComma is not null;

    public bool AreNumbers => _numbers > 0 && !_isText && !_isList && (NotWithPoint is null || NotWithComma is null);

    public bool AreMostlyNumbers => !_isText && _numbers > 0.7 * (Filled - _missing);

    /// <summary>Whether they are whole numbers that stand for groups, as the column's name or the numbers themselves may show.</summary>
    public bool AreCodes => AreNumbers && !_hasFraction && (GroupWord().IsMatch(_words.LastOrDefault() ?? "") || LookLikeCodes());

    /// <summary>The separator that the most values have, if any has one. A comma counts only if there is no other.</summary>
    public string? TermSeparator => _separators
        .Where(separator => separator.Cells > 0)
        .MaxBy(separator => (separator.Text != ",", separator.Cells))?.Text;

    public ColumnType Guess
    {
        get
        {
            if (AreNumbers)
            {
                return AreCodes ? ColumnType.Discrete : ColumnType.Numeric;
            }

            bool areAllLists = _lists > 0 && _lists + _missing == Filled;
            return _isList || areAllLists || _separators.Any(SeparatesTerms) ? ColumnType.Terms : ColumnType.Discrete;
        }
    }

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

    /// <summary>Codes are few, repeated, and counted from about 0 with few gaps, in a column that is not named as a quantity.</summary>
    private bool LookLikeCodes()
    {
        int distinct = _wholeNumbers.Count;
        if (distinct >= MostRemembered || _numbers < 2 * distinct)
        {
            return false;
        }

        double least = _wholeNumbers.Min();
        double range = _wholeNumbers.Max() - least + 1;
        return least is >= -1 and <= 1 && range <= 1.25 * distinct && !_words.Any(QuantityWord().IsMatch);
    }

    private bool SeparatesTerms(Separator separator)
    {
        if (separator.Cells == 0)
        {
            return false;
        }

        // Commas stand in names and places, and a semicolon in any sentence, so being there is not enough.
        bool isUsual = separator.Text != "," && separator.Recurs && 20 * separator.Cells >= Filled;
        return isUsual || termSeparator is not null || _words.Any(TermsWord().IsMatch);
    }

    private void AddAsNumber(string text, long line)
    {
        double? withPoint = NumberCells.Parse(text, commaIsDecimal: false);
        double? withComma = null;
        if (NotWithComma is null)
        {
            withComma = text.AsSpan().ContainsAny(".,") ? NumberCells.Parse(text, commaIsDecimal: true) : withPoint;
        }

        NotWithPoint ??= withPoint is null ? new(text, line) : null;
        NotWithComma ??= withComma is null ? new(text, line) : null;
        Ambiguous ??= withPoint is not null && withComma is not null && withPoint != withComma ? new(text, line) : null;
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

    [GeneratedRegex(
        "^(id|key|code|zip|postcode|class|group|cluster|community|partition|department|dept" +
        "|type|kind|category|label|team|party|club|region)$")]
    private static partial Regex GroupWord();

    [GeneratedRegex(
        "^(age|count|number|num|n|total|degree|score|size|weight|amount|rank|rating" +
        "|length|distance|years?|months|days|hours|tenure)$")]
    private static partial Regex QuantityWord();

    [GeneratedRegex("^(keywords?|tags|terms|topics|genres|interests|skills|categories|hobbies|subjects|labels|groups|languages|roles)$")]
    private static partial Regex TermsWord();

    /// <summary>What the values would be like if this text separated their terms.</summary>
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
