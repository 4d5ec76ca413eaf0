using System.Text.Json;
using Coterie.Contracts.Json;

namespace Coterie.Grains.Callers;

/// <summary>
/// The key on whose behalf a grain is called. The silo that has checked the secret puts it in Orleans's request context.
/// It travels as text, which a silo of any release can pass on.
/// </summary>
public static class CallerContext
{
    private const string Entry = "coterie.caller";

    public static KeyInfo Current =>
        RequestContext.Get(Entry) is string text ? JsonSerializer.Deserialize<KeyInfo>(text, CoterieJson.Options)! : KeyInfo.Anyone;

    public static void Set(KeyInfo key)
    {
        if (key.Name is null)
        {
            RequestContext.Remove(Entry);
        }
        else
        {
            RequestContext.Set(Entry, JsonSerializer.Serialize(key, CoterieJson.Options));
        }
    }

    /// <summary>Also removes it, since the context flows into the background work that a call starts.</summary>
    internal static KeyInfo Take()
    {
        KeyInfo caller = Current;
        RequestContext.Remove(Entry);
        return caller;
    }
}
