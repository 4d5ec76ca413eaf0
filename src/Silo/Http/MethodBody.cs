using System.Text.Json;
using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;

namespace Coterie.Silo.Http;

/// <summary>The body of a search or a job, in which the method's options sit beside <c>method</c> and <c>version</c>.</summary>
internal static class MethodBody
{
    /// <param name="ownFields">The other fields that the route reads.</param>
    public static (TMethod Method, int? Version) Read<TMethod>(JsonFields fields, MethodCatalog catalog, params string[] ownFields)
    {
        OptionSet method = catalog.Get(fields.Find("method")?.ToString());
        object options = method.Create();
        VersionQuery version = new();
        foreach ((string name, JsonElement value) in fields.Where(field => field.Key != "method" && !ownFields.Contains(field.Key)))
        {
            if (name == "version")
            {
                OptionSet.Of(typeof(VersionQuery)).Options[0].Set(version, value);
            }
            else
            {
                catalog.GetOption(method, name, [.. ownFields, "version"]).Set(options, value);
            }
        }

        return ((TMethod)options, version.Version);
    }
}
