namespace Coterie.Grains.Interfaces;

/// <summary>One export, under a new key: begin it, and read until the last piece. One that nobody reads for a minute stops.</summary>
[Alias("coterie.export")]
public interface IExportGrain : IGrainWithGuidKey
{
    [Alias("begin-graph"), Needs(Access.Read, Audited = true)]
    Task BeginGraphAsync(GraphInfo version, string format);

    [Alias("begin-attributes"), Needs(Access.Read, Audited = true)]
    Task BeginAttributesAsync(GraphInfo version, string format);

    /// <summary>Either of the two above, with <see cref="ExportOptions.Verbatim"/>.</summary>
    [Alias("begin-verbatim"), Needs(Access.Read, Audited = true)]
    Task BeginVerbatimAsync(GraphInfo version, string format, bool ofAttributes);

    [Alias("begin-result"), Needs(Access.Read, Audited = true)]
    Task BeginResultAsync(string job, string format, ResultOptions options);

    /// <summary>The next bytes, or after a moment none. Throws what made the export fail.</summary>
    [Alias("read"), Needs(Access.Read)]
    Task<ExportPiece> ReadAsync();

    [Alias("cancel"), Needs(Access.Read)]
    Task CancelAsync();
}

/// <param name="Notes">What the format cannot hold. Null until the last piece.</param>
[GenerateSerializer, Immutable, Alias("coterie.export-piece")]
public sealed record ExportPiece([property: Id(0)] byte[] Bytes, [property: Id(1)] string[]? Notes);
