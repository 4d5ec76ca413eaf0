using System.Globalization;

namespace Coterie.Formats.VertexTables;

/// <summary>A group or a community as a file lists it.</summary>
/// <param name="Label">Its id or its name, where the file gives one.</param>
/// <param name="Level">Null unless the file is a result with all its levels.</param>
public sealed record SavedGroup(string? Label, List<string> Members, int? Level = null)
{
    /// <summary>Reads an id or a level. pandas writes 3 as 3.0 in a column that has blanks.</summary>
    internal static bool TryParseNumber(string? text, out int number) =>
        int.TryParse(text, NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out number);
}
