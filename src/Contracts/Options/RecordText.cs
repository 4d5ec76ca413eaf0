using System.Reflection;

namespace Coterie.Contracts.Options;

/// <summary>A record as the compiler would print it, but with only some of its properties.</summary>
internal static class RecordText
{
    public static string Of(object record, Func<PropertyInfo, bool> isShown)
    {
        IEnumerable<string> members =
            from property in record.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance)
            where isShown(property)
            orderby Depth(property.DeclaringType), property.MetadataToken
            select $"{property.Name} = {property.GetValue(record)}";
        return $"{record.GetType().Name} {{ {string.Join(", ", members)} }}";
    }

    /// <summary>Programs print a method's options, so one that is newer than 0.1.109 appears only when it is set.</summary>
    public static string OfMethod(object method)
    {
        object defaults = OptionSet.Of(method.GetType()).Create();
        return Of(method, property =>
            property.GetCustomAttribute<OptionAttribute>() is { Kernels: 0 }
            || !Equals(property.GetValue(method), property.GetValue(defaults)));
    }

    private static int Depth(Type? type) => type is null ? 0 : 1 + Depth(type.BaseType);
}
