namespace Coterie.Contracts.Calls;

/// <summary>What every implementation does with a caller's input before it sends it.</summary>
public static class Inputs
{
    /// <summary>A preview begins as an import does, under this name. No graph is touched.</summary>
    public const string PreviewName = "preview";

    /// <summary>A file's name helps to choose its format, and appears in messages.</summary>
    public static string? FileNameOf(Stream content) => content is FileStream file ? Path.GetFileName(file.Name) : null;

    /// <summary>Any kind of list may be given, but only an array is sure to travel, and not to change on the way.</summary>
    public static GraphEdit Copy(GraphEdit edit) => new()
    {
        AddEdges = edit.AddEdges.ToArray(),
        RemoveEdges = edit.RemoveEdges.ToArray(),
        AddVertices = edit.AddVertices.ToArray(),
        RemoveVertices = edit.RemoveVertices.ToArray(),
        IncreaseEdges = edit.IncreaseEdges.ToArray(),
    };
}
