// Two credentials: the name on the diploma is the name on the passport.
ATTESTATION passport: signature WITH {type: "Passport"};
ATTESTATION diploma: signature WITH {type: "Diploma"};

ASSERT diploma.name AS string == passport.name;
SET OUTPUT degree diploma.degree.type;
