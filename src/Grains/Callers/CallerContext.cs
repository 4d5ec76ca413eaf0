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
        if (RequestContext.Get(Entry) is not string text)
        {
            return KeyInfo.Anyone;
        }

        RequestContext.Remove(Entry);
        return JsonSerializer.Deserialize<KeyInfo>(text, CoterieJson.Options)!;
    }
}
