using System.Buffers;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.MatrixMarket;

/// <summary>Writes the lower triangle of a symmetric matrix.</summary>
internal sealed class MatrixMarketWriter(IBufferWriter<byte> output, GraphShape shape) : NumberingWriter(output, shape)
{
    public override string Loss => NamesAreLost;

    public override void Begin()
    {
        Write($"%%MatrixMarket matrix coordinate {(Shape.Weighted ? "real" : "pattern")} symmetric\n");
        Write($"{Shape.Vertices} {Shape.Vertices} {Shape.Edges}\n");
    }

    public override void WriteEdge(string source, string target, double weight)
    {
        int from = NumberOf(source);
        int to = NumberOf(target);
        Write($"{Math.Max(from, to)} {Math.Min(from, to)}{(Shape.Weighted ? " " + Number(weight) : "")}\n");
    }
}
