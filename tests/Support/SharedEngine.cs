namespace Coterie.Tests.Support;

/// <summary>One engine that the tests of a class share.</summary>
public sealed class SharedEngine : IAsyncDisposable
{
    public CoterieEngine Engine { get; } = new();

    public ValueTask DisposeAsync() => Engine.DisposeAsync();
}

internal static class TextImports
{
    public static Task<Graph> ImportTextAsync(this ICoterie coterie, string name, string text, string? key = null) =>
        coterie.ImportAsync(name, Files.Stream(text), idempotencyKey: key);
}
