using System.Text;
using Coterie.Contracts.Storage;
using Coterie.Formats;

namespace Coterie.Engine.Edits;

/// <summary>Keeps a two-mode graph so: every name says its side, and every edge joins the two.</summary>
internal sealed class SideCheck(string first, string second)
{
    private readonly byte[] _first = Encoding.UTF8.GetBytes(first + ":");
    private readonly byte[] _second = Encoding.UTF8.GetBytes(second + ":");

    /// <summary>Null for a graph without sides.</summary>
    public static SideCheck? Of(GraphReading? reading) => reading?.Sides is [var first, var second] ? new(first, second) : null;

    public void CheckVertex(ReadOnlySpan<byte> name)
    {
        if (!name.StartsWith(_first) && !name.StartsWith(_second))
        {
            string starts = $"{SafeText.Quote(_first)} or {SafeText.Quote(_second)}";
            throw new CoterieException(
                ErrorCodes.InvalidRequest, $"The graph is two-mode, so the name {SafeText.Quote(name)} must start with {starts}.");
        }
    }

    public void CheckEdge(ReadOnlySpan<byte> source, ReadOnlySpan<byte> target)
    {
        if (source.StartsWith(_first) == target.StartsWith(_first))
        {
            string ends = $"{SafeText.Quote(source)} and {SafeText.Quote(target)}";
            throw new CoterieException(
                ErrorCodes.InvalidRequest, $"The graph is two-mode, so no edge can join {ends}, which are on one side.");
        }
    }
}
