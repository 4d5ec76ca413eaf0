using System.Text.RegularExpressions;
using Coterie.Formats.Attributes;
using Coterie.Formats.EdgeRows;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.EdgeLists;

/// <summary>KONECT's edge list of a two-mode graph, which opens with <c>% bip</c> and numbers each side from 1.</summary>
internal sealed partial class KonectTwoModeFormat : GraphFormat
{
    public override string Name => "konect";

    public override string[] Extensions => [];

    public override bool CanBeChosen => false;

    public override bool CanWrite => false;

    public override bool ResemblesTable => true;

    internal override RowHints Heeds => RowHints.All;

    public override Evidence Explain(FileStart start) =>
        start.StartsWith("%") && start.Contains("bip") && HasBanner(start) ? Evidence.Signature : Evidence.None;

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes)
    {
        if (hints.Continues is null)
        {
            string names = hints.TwoMode
                ? "left:1, left:2, … and those on the right right:1, right:2"
                : "L1, L2, … and those on the right R1, R2";
            file.Note($"The two sides of this KONECT graph share their numbers, so those on the left are named {names}, ….");
        }

        return new EdgeListReader(file, hints, hints.TwoMode ? SidePrefixes.OfSides("left", "right") : new(["L", "R"])).Read(sink);
    }

    private static bool HasBanner(FileStart start) => Banner().IsMatch(start.Text);

    [GeneratedRegex(@"\A%\s*bip\b", RegexOptions.IgnoreCase)]
    private static partial Regex Banner();
}
