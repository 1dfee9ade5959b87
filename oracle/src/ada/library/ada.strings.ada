package Ada.Strings is
   Space : constant Character := ' ';

   Length_Error, Pattern_Error, Index_Error : exception;

   type Trim_End is (Left, Right, Both);
end Ada.Strings;
