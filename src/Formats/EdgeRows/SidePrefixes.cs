using System.Text;

namespace Coterie.Formats.EdgeRows;

/// <summary>What is put before the names of the two ends, where the same id means one vertex as a source and another as a target.</summary>
/// <param name="names">Those of the sides of a graph that is read as two-mode. Null if the names are only kept apart.</param>
internal sealed class SidePrefixes(string[] prefixes, string[]? names = null)
{
    private readonly byte[] _source = Encoding.UTF8.GetBytes(prefixes[0]);
    private readonly byte[] _target = Encoding.UTF8.GetBytes(prefixes[1]);
    private byte[] _joined = [];

    public string[] Prefixes => prefixes;

    public string[]? Names => names;

    public static SidePrefixes OfSides(string source, string target) => new([source + ":", target + ":"], [source, target]);

    /// <summary>Null if the two ends have their names in common.</summary>
    /// <param name="ofFormat">What the file's format asks for, if anything.</param>
    public static SidePrefixes? Choose(InputFile file, ReadingHints hints, EdgeColumns columns, SidePrefixes? ofFormat = null)
    {
        if (hints.Continues is { } earlier)
        {
            return earlier.Prefixes is not null ? new(earlier.Prefixes, earlier.Sides)
                : !hints.TwoMode && ofFormat is null ? null
                : throw file.Error("it cannot be read with two sides, since the rows that it continues were read without --two-mode");
        }

        string source = columns.Titles.ElementAtOrDefault(columns.Source) ?? "";
        string target = columns.Titles.ElementAtOrDefault(columns.Target) ?? "";
        if (ofFormat is null && IdSpaceOf(source) is { } first && IdSpaceOf(target) is { } second && first != second)
        {
            file.Note(
                $"The ends have different id spaces, so names start with {SafeText.Quote(first + ":")} or {SafeText.Quote(second + ":")}.");
            return hints.TwoMode ? OfSides(first, second) : new([first + ":", second + ":"]);
        }

        if (ofFormat is not null || !hints.TwoMode)
        {
            return ofFormat;
        }

        if (CanNameSide(source, target) && CanNameSide(target, source))
        {
            return OfSides(source, target);
        }

        file.Note("No titles tell the two sides apart, so names start with 'source:' or 'target:'.");
        return OfSides("source", "target");
    }

    /// <summary>The result is good until the next call.</summary>
    public ReadOnlySpan<byte> Apply(ReadOnlySpan<byte> name, bool isSource)
    {
        byte[] prefix = isSource ? _source : _target;
        int length = prefix.Length + name.Length;
        if (length > _joined.Length)
        {
            _joined = new byte[2 * length];
        }

        prefix.CopyTo(_joined, 0);
        name.CopyTo(_joined.AsSpan(prefix.Length));
        return _joined.AsSpan(0, length);
    }

    /// <summary>Neo4j's, as in <c>:START_ID(Person)</c>.</summary>
    private static string? IdSpaceOf(string title) =>
        title.Split(':', '(', ')') is [_, "START_ID" or "END_ID", var space, ..] ? space : null;

    /// <summary>A name's side is known by its start, so neither prefix may be the start of the other.</summary>
    private static bool CanNameSide(string title, string other) =>
        title is [not ':', ..] && !(other + ":").StartsWith(title + ":", StringComparison.Ordinal);
}
