using System.Globalization;
using System.Text.RegularExpressions;

namespace Coterie.Formats.Attributes;

/// <summary>
/// Numbers as people and spreadsheets write them: with marks for thousands, a currency or a percent sign, which are
/// dropped.
/// </summary>
internal static partial class NumberCells
{
    // Accountants put a negative amount in brackets.
    private const string Sign = @"^(\+|(?<minus>[-−]|\((?=.*\)$)))?(\p{Sc}\s?(?<minus>[-−])?)?";
    private const string DecimalsAndUnit = @"(?<rest>[0-9]+([eE][-+]?[0-9]+)?))?(\s?[%\p{Sc}])?\)?$";

    private static readonly HashSet<string> Missing = new(
        "NA N/A <NA> NaN null None nil - – — ? . inf -inf Infinity -Infinity #N/A #DIV/0! #VALUE! #REF! #NUM! \\N".Split(' '),
        StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the text stands for no value, among numbers.</summary>
    public static bool IsMissing(string cell) => Missing.Contains(cell);

    /// <summary>Whether the text has digits that a number would lose, as a postcode or a long id has.</summary>
    public static bool IsCode(string cell) =>
        cell is ['0', >= '0' and <= '9', ..] || (cell.Length > 15 && !cell.AsSpan().ContainsAnyExceptInRange('0', '9'));

    public static double? Parse(string cell, bool commaIsDecimal)
    {
        if (!(commaIsDecimal && cell.Contains('.')) && ParsePlain(cell) is { } plain)
        {
            return plain;
        }

        Regex spelling = commaIsDecimal ? WithComma() : WithPoint();
        Match match = char.IsLetter(cell[0]) ? Match.Empty : spelling.Match(cell);
        if (!match.Success)
        {
            return null;
        }

        string sign = match.Groups["minus"].Success ? "-" : "";
        string whole = string.Concat(match.Groups["whole"].Value.Where(char.IsAsciiDigit));
        return ParsePlain($"{sign}{whole}.{match.Groups["rest"].Value}");
    }

    private static double? ParsePlain(string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);

        // Adding 0 turns −0 into 0.
        return isNumber && double.IsFinite(number) ? number + 0.0 : null;
    }

    [GeneratedRegex(Sign + @"(?<whole>[1-9][0-9]{0,2}([,\s'’][0-9]{3})+|[0-9]+)(\." + DecimalsAndUnit)]
    private static partial Regex WithPoint();

    [GeneratedRegex(Sign + @"(?<whole>[1-9][0-9]{0,2}([.\s'’][0-9]{3})+|[0-9]+)(," + DecimalsAndUnit)]
    private static partial Regex WithComma();
}
