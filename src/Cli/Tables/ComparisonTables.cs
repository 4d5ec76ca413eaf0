using Coterie.Cli.Output;
using Coterie.Formats;
using Coterie.Formats.Tables;
using static Coterie.Cli.Tables.TextTables;

namespace Coterie.Cli.Tables;

internal static class ComparisonTables
{
    /// <summary>What fits a screen beside the scores.</summary>
    public const int UsualPairs = 30;

    private const int LongestLabel = 30;

    public static void Write(Destination output, ResultComparison comparison)
    {
        IEnumerable<string> counts = Field.AllOf(comparison.Counts)
            .Where(count => count.Value is not 0)
            .Select(count => $"{Show(count.Value)} {count.Name}");
        output.WriteRows(
        [
            ["NMI", Show(comparison.Nmi)],
            ["AMI", Show(comparison.Ami)],
            ["ARI", Show(comparison.Ari)],
            ["overlapping NMI", Show(comparison.OverlappingNmi)],
            ["F1", Show(comparison.F1)],
            ["vertices in both", Show(comparison.Vertices)],
            ["A", Describe(comparison.First, other: "B")],
            ["B", Describe(comparison.Second, other: "A")],
            ["communities", string.Join(", ", counts.DefaultIfEmpty("none"))],
        ]);
        if (comparison.Pairs.Count == 0)
        {
            return;
        }

        output.WriteLine();
        output.WriteRows([["relation", "A", "size", "B", "size", "shared"], .. comparison.Pairs.Select(RowOf)]);
        if (comparison.Omitted > 0)
        {
            output.WriteLine($"and {comparison.Omitted:N0} more; --limit or -o FILE.csv lists them");
        }
    }

    /// <summary>As CSV or TSV.</summary>
    public static void WriteDelimited(Destination output, IReadOnlyList<ComparedPair> pairs)
    {
        RowWriter rows = new(output.Buffer, (byte)(output.Format == "tsv" ? '\t' : ','));
        rows.Row("relation", "first", "firstSize", "second", "secondSize", "shared");
        foreach ((CommunityRelation relation, ComparedCommunity? first, ComparedCommunity? second, int shared) in pairs)
        {
            rows.Row(Show(relation), NameOf(first), $"{first?.Size}", NameOf(second), $"{second?.Size}", $"{shared}");
        }
    }

    private static string NameOf(ComparedCommunity? community) => community?.Label ?? $"{community?.Id}";

    private static string[] RowOf(ComparedPair pair) =>
        [Show(pair.Relation), .. CellsOf(pair.First), .. CellsOf(pair.Second), Show(pair.Shared)];

    private static string[] CellsOf(ComparedCommunity? community) =>
        community is null ? ["-", "-"] : [Show(SafeText.Shorten(NameOf(community), LongestLabel)), Show(community.Size)];

    private static string Describe(ComparedResult result, string other)
    {
        string level = result.Level is null ? "" : $" at level {result.Level}";
        string unassigned = result.Unassigned == 0 ? "" : $", {result.Unassigned:N0} unassigned";
        string leftOut = result.LeftOut == 0 ? "" : $", without {SafeText.Count(result.LeftOut, "vertex", "vertices")} that {other} lacks";
        return SafeText.Count(result.Communities, "community", "communities") + level + unassigned + leftOut;
    }
}
