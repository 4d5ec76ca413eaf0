namespace Coterie.Formats;

/// <summary>Takes what a reader finds. Self-loops, repeats and weights of 0 arrive as the file has them.</summary>
public interface IGraphSink
{
    /// <summary>A number for the vertex with this name in UTF-8: the same each time.</summary>
    int AddVertex(ReadOnlySpan<byte> name);

    /// <summary>The same for a name that is this number in decimal digits.</summary>
    int AddVertex(long name);

    void AddEdge(int source, int target, double weight);

    /// <summary>Instead of the other, for each row of a table that is read with a time column.</summary>
    /// <param name="time">In the ticks of <see cref="DateTime"/>, in UTC.</param>
    void AddEdge(int source, int target, double weight, long time) => AddEdge(source, target, weight);
}
