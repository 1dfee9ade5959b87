package Ada.Tags is
   type Tag is private;
   No_Tag : constant Tag;

   type Tag_Array is array (Positive range <>) of Tag;

   Tag_Error : exception;

   function Expanded_Name (T : Tag) return String;
   function External_Tag (T : Tag) return String is (Expanded_Name (T));
   pragma Lacks
     (Descendant_Tag, Interface_Ancestor_Tags, Internal_Tag, Is_Abstract, Is_Descendant_At_Same_Level, Parent_Tag,
      Wide_Expanded_Name, Wide_Wide_Expanded_Name);
private
   type Any_Type is null record;
   type Tag is access Any_Type;
   No_Tag : constant Tag := null;
end Ada.Tags;

package body Ada.Tags is
   function Image (T : Tag) return String with Primitive => Tag_Image;

   function Expanded_Name (T : Tag) return String is (if T = No_Tag then raise Tag_Error else Image (T));
end Ada.Tags;
