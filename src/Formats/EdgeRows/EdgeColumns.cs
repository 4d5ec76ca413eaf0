using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeRows;

/// <summary>Where the rows of a table have the parts of their edges. Columns count from 0.</summary>
/// <param name="Titles">Empty if the columns have none.</param>
internal sealed record EdgeColumns(string[] Titles, int Source, int Target, int? Weight, int? Time)
{
    /// <summary>How many columns the table was seen to have.</summary>
    public required int Width { get; init; }

    public int FewestCells { get; init; }

    public int MostCells { get; init; } = int.MaxValue;

    /// <summary>0 if the cells do not come from lines of text.</summary>
    public byte Separator { get; init; }

    /// <summary>No line before it holds an edge.</summary>
    public long FirstLine { get; init; }

    /// <summary>Whether the ends were seen to be numbers, so that a line with a comment mark cannot be an edge.</summary>
    public bool NamesAreNumbers { get; init; }

    public static string Describe(string[] titles, int column) =>
        titles.ElementAtOrDefault(column) is { Length: > 0 } name ? $"the column {SafeText.Quote(name)}" : $"column {column + 1}";

    /// <summary>A column that the user gave by its title, or by its number from 1.</summary>
    public static int? Find(InputFile file, string[] titles, int width, string? wanted, string flag) => wanted is null
        ? null
        : ColumnNames.ByTitleOrNumber(titles, width, wanted)
            ?? throw file.Error($"{flag} asks for {SafeText.Quote(wanted)}, but the columns are {List(titles, width)}");

    /// <summary>For a message.</summary>
    public static string List(string[] titles, int width) =>
        titles.Length > 0 ? SafeText.List(titles.Select(SafeText.Quote)) : $"numbered 1 to {width}";

    /// <exception cref="InputException">A column has two roles.</exception>
    public EdgeColumns Checked(InputFile file)
    {
        (int? Column, string Roles) clash = this switch
        {
            _ when Source == Target => (Source, "the source and the target"),
            _ when Weight == Source || Weight == Target => (Weight, "a vertex and the weight"),
            _ when Time == Source || Time == Target => (Time, "a vertex and the time"),
            _ when Time == Weight => (Time, "the weight and the time"),
            _ => (null, ""),
        };
        return clash.Column is { } column ? throw file.Error($"{Describe(Titles, column)} cannot be both {clash.Roles}") : this;
    }

    public ColumnUse[] ListUses()
    {
        ColumnUse[] uses = new ColumnUse[Width];
        for (int column = 0; column < uses.Length; column++)
        {
            uses[column] = new(column < Titles.Length ? Titles[column] : null, RoleOf(column));
        }

        return uses;
    }

    private string? RoleOf(int column) =>
        column == Source ? "source" : column == Target ? "target" : column == Weight ? "weight" : column == Time ? "time" : null;
}
