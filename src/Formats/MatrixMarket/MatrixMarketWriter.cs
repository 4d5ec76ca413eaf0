using System.Buffers;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.MatrixMarket;

/// <summary>Writes the lower triangle of a symmetric matrix.</summary>
internal sealed class MatrixMarketWriter(IBufferWriter<byte> output, GraphShape shape) : NumberingWriter(output, shape)
{
    public override string Loss => NamesAreLost;

    public override void Begin() =>
        Write($"%%MatrixMarket matrix coordinate {(Shape.Weighted ? "real" : "pattern")} symmetric\n{Shape.Vertices} {Shape.Vertices} {Shape.Edges}\n");

    public override void WriteEdge(string source, string target, double weight) =>
        Write($"{Math.Max(NumberOf(source), NumberOf(target))} {Math.Min(NumberOf(source), NumberOf(target))}{(Shape.Weighted ? " " + Number(weight) : "")}\n");
}
