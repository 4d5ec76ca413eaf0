namespace Coterie.Grains.Interfaces;

/// <summary>What is kept of the graph whose name is the key.</summary>
[Alias("coterie.retention")]
public interface IRetentionGrain : IGrainWithStringKey
{
    [Alias("delete-version"), Needs(Access.Write)]
    Task DeleteVersionAsync(int version, string? idempotencyKey);

    [Alias("delete-versions-before"), Needs(Access.Write)]
    Task DeleteVersionsBeforeAsync(int version);
}
