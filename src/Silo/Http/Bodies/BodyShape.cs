using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;

namespace Coterie.Silo.Http.Bodies;

internal sealed record BodyField(string Name, PropertyInfo Property, FieldAttribute Kind);

/// <summary>The fields that a <see cref="RequestBody"/> declares. It is also the metadata of a route that takes that body.</summary>
internal sealed class BodyShape
{
    public const string MethodField = "method";

    private static readonly ConcurrentDictionary<Type, BodyShape> Known = new();

    private BodyShape(Type type)
    {
        PropertyInfo[] properties = type.GetProperties();
        Fields =
        [
            .. from property in properties
               let kind = property.GetCustomAttribute<FieldAttribute>()
               where kind is not null
               orderby property.MetadataToken
               select new BodyField(JsonNamingPolicy.CamelCase.ConvertName(property.Name), property, kind),
        ];
        Options = OptionSet.Of(type);
        OwnNames = [.. Fields.Select(field => field.Name), .. Options.Options.Select(option => option.Name)];
        Inline = properties.SingleOrDefault(property => property.IsDefined(typeof(InlineOptionsAttribute)));
        Methods = CatalogOf(Inline?.PropertyType);
        FixedInline = Inline is not null && Methods is null ? OptionSet.Of(Inline.PropertyType) : null;
    }

    public IReadOnlyList<BodyField> Fields { get; }

    /// <summary>The body's own properties that are options.</summary>
    public OptionSet Options { get; }

    /// <summary>The names of the fields and the own options.</summary>
    public string[] OwnNames { get; }

    /// <summary>The property with <see cref="InlineOptionsAttribute"/>, if there is one.</summary>
    public PropertyInfo? Inline { get; }

    /// <summary>The methods to choose from, if the inline options are a method's.</summary>
    public MethodCatalog? Methods { get; }

    /// <summary>The inline options, if they are not a method's.</summary>
    public OptionSet? FixedInline { get; }

    public static BodyShape Of(Type type) => Known.GetOrAdd(type, type => new(type));

    public BodyField? Find(string name) => Fields.FirstOrDefault(field => field.Name == name);

    public string[] OwnNamesFor(OptionSet method) => Array.FindAll(OwnNames, name => Find(name)?.Kind.IsFor(method) ?? true);

    private static MethodCatalog? CatalogOf(Type? kind)
    {
        if (kind == typeof(SearchMethod))
        {
            return MethodCatalog.Searches;
        }

        return kind == typeof(JobMethod) ? MethodCatalog.Jobs : null;
    }
}
