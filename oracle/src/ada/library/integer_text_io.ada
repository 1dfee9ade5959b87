with Ada.Integer_Text_IO;
package Integer_Text_IO renames Ada.Integer_Text_IO;
