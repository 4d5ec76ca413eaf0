using System.Buffers;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.Metis;

/// <summary>
/// METIS lists each edge from both ends. Edges must come in order of their lower end: a vertex's line is then whole,
/// and is written, as soon as a later vertex's edges begin.
/// </summary>
internal sealed class MetisWriter(IBufferWriter<byte> output, GraphShape shape) : NumberingWriter(output, shape)
{
    // The arcs that wait for their vertex's line, in chains from the last to the first. Place 0 ends a chain.
    private readonly List<(int Neighbour, int Before, double Weight)> _arcs = [default];
    private readonly List<int> _line = [];
    private int[] _lastArcs = [];
    private int _firstFree;
    private int _written;

    public override string Loss =>
        NamesAreLost + (Shape.Weighted ? " Weights are written as they are, and METIS itself takes only whole ones." : "");

    /// <summary>At worst every edge waits for its higher end, in a list that has just doubled.</summary>
    public override long WorkingMemory => (32 * Shape.Edges) + (sizeof(int) * (long)Shape.Vertices);

    public override void Begin()
    {
        _lastArcs = new int[Shape.Vertices + 1];
        Write($"{Shape.Vertices} {Shape.Edges}{(Shape.Weighted ? " 1" : "")}\n");
    }

    public override void WriteEdge(string source, string target, double weight)
    {
        int from = NumberOf(source);
        int to = NumberOf(target);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(Math.Min(from, to), _written, nameof(source));
        WriteLinesUpTo(Math.Min(from, to) - 1);
        Keep(from, to, weight);
        Keep(to, from, weight);
    }

    public override void Finish() => WriteLinesUpTo(Shape.Vertices);

    private void Keep(int vertex, int neighbour, double weight)
    {
        if (_firstFree == 0)
        {
            _firstFree = _arcs.Count;
            _arcs.Add(default);
        }

        int place = _firstFree;
        _firstFree = _arcs[place].Before;
        _arcs[place] = (neighbour, _lastArcs[vertex], weight);
        _lastArcs[vertex] = place;
    }

    private void WriteLinesUpTo(int vertex)
    {
        while (_written < vertex)
        {
            _line.Clear();
            _written++;
            for (int place = _lastArcs[_written]; place != 0; place = _arcs[place].Before)
            {
                _line.Add(place);
            }

            for (int i = _line.Count - 1; i >= 0; i--)
            {
                (int neighbour, _, double weight) = _arcs[_line[i]];
                Write($"{neighbour}{(Shape.Weighted ? " " + Number(weight) : "")}{(i > 0 ? " " : "")}");
                _arcs[_line[i]] = (0, _firstFree, 0);
                _firstFree = _line[i];
            }

            Write("\n");
        }
    }
}
