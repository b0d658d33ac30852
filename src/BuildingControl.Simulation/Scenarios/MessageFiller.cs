using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace BuildingControl.Simulation.Scenarios;

/// <summary>Fills an API message from the keys of a table that are its fields.</summary>
/// <param name="lines">Gets the line of each field that is given, under its field path.</param>
internal sealed class MessageFiller(Dictionary<string, int> lines)
{
    public void Fill(IMessage message, TomlSection section, string[] skippedFields) =>
        Fill(message, section, skippedFields, pathPrefix: "");

    private void Fill(IMessage message, TomlSection section, string[] skippedFields, string pathPrefix)
    {
        foreach (var field in message.Descriptor.Fields.InFieldNumberOrder())
        {
            if (skippedFields.Contains(field.Name))
                continue;
            if (section.Get(field.Name) is not { } given)
                continue;

            var fieldPath = pathPrefix + field.Name;
            lines[fieldPath] = given.Line;
            if (field.IsRepeated)
                FillList((IList)field.Accessor.GetValue(message), section, field, given, fieldPath);
            else if (ReadSingle(section, field, given, fieldPath) is { } value)
                field.Accessor.SetValue(message, value);
        }
    }

    private void FillList(IList list, TomlSection section, FieldDescriptor field, TomlNode given, string fieldPath)
    {
        if (field.FieldType == FieldType.Message)
        {
            foreach (var (i, table) in section.Sections(field.Name).Index())
                list.Add(ReadMessage(table, field, $"{fieldPath}[{i}]"));
        }
        else
        {
            // A name that is repeated says nothing more, and would count towards the service's limit.
            foreach (var name in given.AsList().Select(item => item.Value as string ?? "?").Distinct())
                list.Add(name);
        }
    }

    /// <summary>Null leaves the field unset.</summary>
    private object? ReadSingle(TomlSection section, FieldDescriptor field, TomlNode given, string fieldPath)
    {
        switch (field.FieldType)
        {
            case FieldType.Double:
                return section.Number(field.Name);
            case FieldType.Int32:
                return section.Whole(field.Name);
            case FieldType.String:
                return section.Text(field.Name);
            case FieldType.Bool:
                return section.Boolean(field.Name);
            case FieldType.Message when given.Value is bool isWanted:
                return isWanted ? EmptyMessage(field) : null;
            case FieldType.Message:
                return ReadMessage(section.Section(field.Name), field, fieldPath);
            default:
                return ReadEnum(section, field);
        }
    }

    private IMessage ReadMessage(TomlSection table, FieldDescriptor field, string fieldPath)
    {
        var message = EmptyMessage(field);
        Fill(message, table, skippedFields: [], pathPrefix: fieldPath + ".");
        table.RefuseUnknownKeys();
        return message;
    }

    private static object? ReadEnum(TomlSection section, FieldDescriptor field)
    {
        if (section.Choice(field.Name, field.EnumType) is not { } number)
            return null;
        return Enum.ToObject(field.EnumType.ClrType, number);
    }

    private static IMessage EmptyMessage(FieldDescriptor field) => field.MessageType.Parser.ParseFrom(ByteString.Empty);
}
