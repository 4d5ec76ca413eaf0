namespace Coterie.Grains.Interfaces;

/// <summary>What is kept of the graph whose name is the key.</summary>
[Alias("coterie.retention")]
public interface IRetentionGrain : IGrainWithStringKey
{
    [Alias("get-retention"), Needs(Access.Read)]
    Task<Retention> GetRetentionAsync();

    [Alias("set-retention"), Needs(Access.Write)]
    Task SetRetentionAsync(Retention retention, Precondition? precondition);

    [Alias("delete-version"), Needs(Access.Write)]
    Task DeleteVersionAsync(int version, string? idempotencyKey, Precondition? precondition);

    [Alias("delete-versions-before"), Needs(Access.Write)]
    Task DeleteVersionsBeforeAsync(int version, Precondition? precondition);
}
