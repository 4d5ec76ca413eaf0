using System.Reflection;
using System.Text.Json;

namespace Coterie.Cli.Tables;

/// <summary>A property of a record, under its name in JSON. Tables list a method's figures so, without knowing the method.</summary>
internal sealed record Field(string Name, object? Value)
{
    private const BindingFlags OwnProperties = BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    /// <summary>The record's own fields first, then those of its base. A figure that only other methods or runs have is left out.</summary>
    public static List<Field> AllOf(object record)
    {
        List<Field> fields = [];
        for (Type? type = record.GetType(); type is not null; type = type.BaseType)
        {
            bool isShared = type == typeof(SearchDetails) || type == typeof(JobDetails);
            foreach (PropertyInfo property in type.GetProperties(OwnProperties))
            {
                object? value = property.GetValue(record);
                if (value is not null || !isShared)
                {
                    fields.Add(new(JsonNamingPolicy.CamelCase.ConvertName(property.Name), value));
                }
            }
        }

        return fields;
    }

    /// <summary>Whether a value has fields of its own.</summary>
    public static bool IsRecord(object? value) => value is not (null or ValueType or System.Collections.IEnumerable);
}
