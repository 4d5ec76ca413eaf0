using System.Reflection;

namespace Coterie.Contracts.Jobs;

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

    private static int Depth(Type? type) => type is null ? 0 : 1 + Depth(type.BaseType);
}
