namespace Coterie.Engine.Export;

/// <summary>Where an export goes.</summary>
public interface IExportTarget
{
    Stream Body { get; }

    /// <summary>Called once, before the first byte.</summary>
    /// <param name="fileName">Null where the answer is no download.</param>
    /// <param name="notes">What the format cannot hold.</param>
    void Describe(string mediaType, string? fileName, IReadOnlyList<string> notes);
}

/// <summary>A plain stream, whose owner asks for the notes afterwards.</summary>
public sealed class StreamTarget(Stream body) : IExportTarget
{
    public Stream Body => body;

    public IReadOnlyList<string> Notes { get; private set; } = [];

    public void Describe(string mediaType, string? fileName, IReadOnlyList<string> notes) => Notes = notes;
}
