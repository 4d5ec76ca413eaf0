using System.Buffers;

namespace Coterie.Formats.Metis;

/// <summary>
/// METIS lists each edge from both ends. Edges must come in order of their lower end: a vertex's line is then whole,
/// and is written, as soon as a later vertex's edges begin.
/// </summary>
internal sealed class MetisWriter(IBufferWriter<byte> output, GraphShape shape) : NumberingWriter(output, shape)
{
    private readonly Dictionary<int, List<(int Neighbour, double Weight)>> _waiting = [];
    private int _written;

    public override string Loss => NamesAreLost + (Shape.Weighted ? " Weights are written as they are, and METIS itself takes only whole ones." : "");

    public override void Begin() => Write($"{Shape.Vertices} {Shape.Edges}{(Shape.Weighted ? " 1" : "")}\n");

    public override void WriteEdge(string source, string target, double weight)
    {
        (int from, int to) = (NumberOf(source), NumberOf(target));
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(Math.Min(from, to), _written, nameof(source));
        WriteLinesUpTo(Math.Min(from, to) - 1);
        Keep(from, to);
        Keep(to, from);

        void Keep(int vertex, int neighbour) => (_waiting.GetValueOrDefault(vertex) ?? (_waiting[vertex] = [])).Add((neighbour, weight));
    }

    public override void Finish() => WriteLinesUpTo(Shape.Vertices);

    private void WriteLinesUpTo(int vertex)
    {
        while (_written < vertex)
        {
            _waiting.Remove(++_written, out List<(int Neighbour, double Weight)>? row);
            Write(string.Join(' ', (row ?? []).Select(arc => Shape.Weighted ? $"{arc.Neighbour} {Number(arc.Weight)}" : $"{arc.Neighbour}")) + "\n");
        }
    }
}
