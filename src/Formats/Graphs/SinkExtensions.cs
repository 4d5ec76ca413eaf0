namespace Coterie.Formats.Graphs;

internal static class SinkExtensions
{
    /// <summary>Adds a vertex after checking its name.</summary>
    public static int AddVertex(this IGraphSink sink, ReadOnlySpan<byte> name, InputFile file, long line) =>
        !name.IsEmpty && name.Length <= file.Limits.NameBytes ? sink.AddVertex(name) : throw BadName(name, file, line);

    private static InputException BadName(ReadOnlySpan<byte> name, InputFile file, long line) => name.IsEmpty
        ? file.ErrorAt(line, "a vertex has an empty name")
        : file.ErrorAt(line, $"a name has {name.Length} bytes, and the limit --max-name is {file.Limits.NameBytes}", overLimit: true);
}
